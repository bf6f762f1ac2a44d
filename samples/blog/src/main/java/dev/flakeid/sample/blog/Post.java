package dev.flakeid.sample.blog;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

/** A key that used to be a serial: old posts keep their numbers, and new ones get flakes. */
@Entity
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
class Post {
    @Id
    @FlakeId(compat = true)
    private Flake id;

    @ManyToOne(optional = false)
    private Author author;

    private String title;

    Post() {}

    Post(Author author, String title) {
        this.author = author;
        this.title = title;
    }

    public Flake getId() {
        return id;
    }

    public Author getAuthor() {
        return author;
    }

    public String getTitle() {
        return title;
    }
}
