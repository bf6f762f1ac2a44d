package dev.flakeid.spring.shop;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

@Entity
public class Purchase {
    @Id
    @FlakeId
    public Flake id;

    public String item;

    @ManyToOne
    public Customer customer;

    protected Purchase() {}

    public Purchase(String item, Customer customer) {
        this.item = item;
        this.customer = customer;
    }
}
