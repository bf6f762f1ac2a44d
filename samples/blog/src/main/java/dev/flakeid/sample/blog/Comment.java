package dev.flakeid.sample.blog;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

/** A 128-bit key, in a {@code uuid}. The foreign key follows the type of the post's key. */
@Entity
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
class Comment {
    @Id
    @FlakeId
    private Flake id;

    @ManyToOne(optional = false, fetch = FetchType.LAZY)
    private Post post;

    private String body;

    Comment() {}

    Comment(Post post, String body) {
        this.post = post;
        this.body = body;
    }

    public Flake getId() {
        return id;
    }

    public Post getPost() {
        return post;
    }

    public String getBody() {
        return body;
    }
}
