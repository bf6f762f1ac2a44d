package dev.flakeid.spring.shop;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Review {
    @Id
    @FlakeId(compat = true, allowAssigned = true)
    public String id;

    public String label;
}
