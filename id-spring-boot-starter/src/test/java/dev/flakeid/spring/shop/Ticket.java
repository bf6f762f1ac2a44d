package dev.flakeid.spring.shop;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Ticket {
    @Id
    @FlakeId
    public long id;

    public String label;
}
