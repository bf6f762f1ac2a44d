package dev.flakeid.quarkus;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Note {
    @Id
    @FlakeId
    public String id;

    public String title;
}
