package dev.flakeid.spring.shop;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Voucher {
    public record Code(Flake value) {}

    @Id
    @FlakeId
    public Code id;
}
