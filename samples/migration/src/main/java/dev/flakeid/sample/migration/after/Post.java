package dev.flakeid.sample.migration.after;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "sample_post")
class Post {
    @Id
    @FlakeId(compat = true)
    Flake id;

    String title;

    @ManyToOne
    @Nullable
    Post replyTo;
}
