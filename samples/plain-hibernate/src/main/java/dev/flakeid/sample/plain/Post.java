package dev.flakeid.sample.plain;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

/** A 128-bit key in a {@code uuid} column. */
@Entity
@Table(name = "sample_post")
class Post {
    @Id
    @FlakeId
    Flake id;

    @ManyToOne
    Author author;

    String title;

    Post() {}
}
