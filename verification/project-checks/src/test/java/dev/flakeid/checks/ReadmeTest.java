package dev.flakeid.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Formats;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.ManualPage;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Test;

class ReadmeTest {
    @Test
    void itsEntitiesAreStoredAsItSays() {
        assertThat(ManualPage.of("README.md").javaMissingFrom(ReadmeTest.class)).isEmpty();
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                SessionFactory factory = new Configuration()
                        .setJdbcUrl(database.url())
                        .setCredentials(database.user(), database.password())
                        .setProperty("hibernate.hbm2ddl.auto", "create-only")
                        .addAnnotatedClasses(Post.class, Author.class)
                        .buildSessionFactory()) {
            Post post = new Post();
            post.author = new Author();
            factory.inTransaction(session -> {
                session.persist(post.author);
                session.persist(post);
            });
            assertThat(database.column(
                            "SELECT concat_ws(' ', pg_typeof(id), id, pg_typeof(author_id), author_id) FROM post"))
                    .containsExactly("uuid " + post.id.toUuid() + " bigint " + post.author.id);
            assertThat(database.column("SELECT worker FROM flake_lease"))
                    .containsExactly(Long.toString(post.author.id >> 12 & 1023));
        }
    }

    @Test
    void itCountsTheFormats() {
        assertThat(Project.read(Project.ROOT.resolve("README.md")))
                .contains(" " + Formats.all().size() + " formats");
    }
}

@Entity
class Post {
    @Id
    @FlakeId
    Flake id;

    @ManyToOne
    Author author;
}

@Entity
class Author {
    @Id
    @FlakeId
    Long id;
}
