package dev.flakeid.quarkus;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Cart {
    @Id
    @FlakeId
    public CartId id;

    public String title;
}
