package dev.flakeid.spring.shop;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Coupon {
    @Id
    @FlakeId
    public CouponId id;

    public String label;
}
