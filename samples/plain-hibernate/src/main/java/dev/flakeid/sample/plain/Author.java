package dev.flakeid.sample.plain;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** Its key was once a serial, so old integers stand beside new flakes. */
@Entity
@Table(name = "sample_author")
class Author {
    @Id
    @FlakeId(compat = true)
    Flake id;

    String name;

    Author() {}
}
