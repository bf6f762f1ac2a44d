package dev.flakeid.quarkus;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Post {
    @Id
    @FlakeId
    public Flake id;

    public String title;
}
