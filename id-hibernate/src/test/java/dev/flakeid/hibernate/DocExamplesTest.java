package dev.flakeid.hibernate;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.ManualPage;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.lang.annotation.Retention;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.hibernate.annotations.GenericGenerator;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.annotations.Parameter;
import org.hibernate.annotations.Type;
import org.hibernate.annotations.ValueGenerationType;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Runs the code of the pages on mapping and queries. */
@SuppressWarnings({"deprecation", "removal", "SameNameButDifferent"}) // For @GenericGenerator and the Posts.
class DocExamplesTest {
    @AutoClose
    private final TestDatabase database = Engine.H2.createDatabase();

    record PostId(Flake value) {}

    @FlakeId(format = "ulid", storage = Storage.TEXT)
    @IdGeneratorType(FlakeIdGenerator.class)
    @ValueGenerationType(generatedBy = FlakeIdGenerator.class)
    @Type(FlakeIdType.class)
    @Retention(RUNTIME)
    @interface OrderKey {}

    @Entity(name = "Author")
    static class Author {
        @Id
        @OrderKey
        Ulid id;
    }

    @Entity(name = "Named")
    static class Named {
        @Id
        @GeneratedValue(generator = "flakes")
        @GenericGenerator(name = "flakes", type = FlakeIdentifierGenerator.class)
        @Type(value = FlakeIdType.class, parameters = @Parameter(name = "format", value = "ulid"))
        String id;
    }

    @Test
    void theJavaOfThePagesIsHere() {
        assertThat(ManualPage.of("docs/guides/mapping.md").javaMissingFrom(DocExamplesTest.class))
                .isEmpty();
        assertThat(ManualPage.of("docs/reference/mapping.md").javaMissingFrom(DocExamplesTest.class))
                .isEmpty();
        assertThat(ManualPage.of("docs/guides/queries.md").javaMissingFrom(DocExamplesTest.class))
                .isEmpty();
    }

    @Test
    void otherWaysToAnnotate() {
        try (Unit unit = Unit.of(Author.class, Named.class).open(database)) {
            assertThat(List.of(unit.persist(new Author()).id.toString()))
                    .isEqualTo(database.column("select id from author"));
            assertThat(List.of(Ulid.parse(unit.persist(new Named()).id).toUuid().toString()))
                    .isEqualTo(database.column("select id from named"));
        }
    }

    @Nested
    class WithAValueType {
        @Entity(name = "Post")
        static class Post {
            @Id
            @FlakeId
            Flake id;

            @ManyToOne
            Author author;
        }

        @Test
        void pagesByKey() {
            try (Unit unit = Unit.of(Post.class, Author.class).open(database)) {
                Post post = new Post();
                post.author = unit.persist(new Author());
                unit.persist(post);

                unit.run(entityManager -> {
                    List<Post> page = entityManager
                            .createQuery("from Post where id > :last order by id", Post.class)
                            .setParameter("last", Flake.parse("9n2ciuz1wdesFnrGJU"))
                            .setMaxResults(20)
                            .getResultList();
                    assertThat(page).map(found -> found.author.id).containsExactly(post.author.id);
                });
            }
        }
    }

    @Nested
    class WithATypedId {
        @Entity(name = "Post")
        static class Post {
            @Id
            @FlakeId
            PostId id;

            PostId replyTo;
        }

        @Test
        void findsRowsBetweenTwoInstants() {
            try (Unit unit = Unit.of(Post.class).open(database)) {
                EntityManagerFactory entityManagerFactory = unit.factory();
                Post post = new Post();
                post.replyTo = new PostId(Flake.of(42));
                Instant monday = unit.persist(post).id.value().instant();
                Instant tuesday = monday.plus(Duration.ofDays(1));

                unit.run(entityManager -> {
                    IdColumn<PostId> ids = IdColumn.of(entityManagerFactory, Post.class, "id", PostId.class);

                    List<Post> posts = entityManager
                            .createQuery("from Post where id >= :from and id < :until", Post.class)
                            .setParameter("from", ids.lowest(monday))
                            .setParameter("until", ids.lowest(tuesday))
                            .getResultList();
                    assertThat(posts).map(found -> found.replyTo).containsExactly(post.replyTo);
                });
            }
        }
    }

    @Nested
    class WithAString {
        @Entity(name = "Post")
        static class Post {
            @Id
            @FlakeColumn(compat = true)
            String id = "42";

            @FlakeColumn(compat = true)
            String replyTo = "7";
        }

        @Test
        void convertsForNativeSql() {
            try (Unit unit = Unit.of(Post.class).open(database)) {
                EntityManagerFactory entityManagerFactory = unit.factory();
                unit.persist(new Post());

                unit.run(entityManager -> {
                    IdColumn<String> ids = IdColumn.of(entityManagerFactory, Post.class, "id", String.class);

                    Object stored = entityManager
                            .createNativeQuery("select reply_to from post where id = :id")
                            .setParameter("id", ids.toColumn("42"))
                            .getSingleResult();
                    String replyTo = ids.fromColumn(stored);
                    assertThat(replyTo).isEqualTo("7");
                });
            }
        }
    }
}
