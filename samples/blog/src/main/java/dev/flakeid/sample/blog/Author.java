package dev.flakeid.sample.blog;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** A 64-bit key, in a {@code bigint}. Its worker number is leased from the database. */
@Entity
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
class Author {
    @Id
    @FlakeId
    private Long id;

    private String name;

    Author() {}

    Author(String name) {
        this.name = name;
    }

    public Long getId() {
        return id;
    }

    public String getName() {
        return name;
    }
}
