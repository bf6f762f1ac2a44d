package dev.flakeid.sample.plain;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

/** A 64-bit key in a {@code bigint} column. Its worker number is leased through Hibernate's own connections. */
@Entity
@Table(name = "sample_comment")
class Comment {
    @Id
    @FlakeId
    Long id;

    @ManyToOne
    Post post;

    Comment() {}
}
