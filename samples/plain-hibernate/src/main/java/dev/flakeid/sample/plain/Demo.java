package dev.flakeid.sample.plain;

import dev.flakeid.Flake;
import dev.flakeid.Formats;
import dev.flakeid.Snowflake;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Saves and finds entities, and prints their IDs beside what the columns hold. */
public final class Demo {
    private static final Logger HIBERNATE_LOG = Logger.getLogger("org.hibernate");
    private static final int PAGE_SIZE = 2;

    private final EntityManager entities;
    private final PrintStream out;

    private Demo(EntityManager entities, PrintStream out) {
        this.entities = entities;
        this.out = out;
    }

    /** Runs on H2, or on the database in the variables {@code DB_URL}, {@code DB_USER} and {@code DB_PASSWORD}. */
    public static void main(String[] args) {
        run(System.getenv(), System.out);
    }

    static void run(Map<String, String> environment, PrintStream out) {
        HIBERNATE_LOG.setLevel(Level.SEVERE);
        Map<String, String> connection = new HashMap<>();
        Map.of("DB_URL", "url", "DB_USER", "user", "DB_PASSWORD", "password").forEach((variable, setting) -> {
            if (environment.containsKey(variable)) {
                connection.put("jakarta.persistence.jdbc." + setting, environment.get(variable));
            }
        });
        try (EntityManagerFactory factory = Persistence.createEntityManagerFactory("blog", connection)) {
            factory.runInTransaction(entities -> new Demo(entities, out).show());
        }
    }

    private void show() {
        Author old = oldAuthor();
        Author recent = new Author();
        recent.name = "joined today";
        entities.persist(recent);

        Comment comment = new Comment();
        for (int i = 1; i <= 5; i++) {
            Post post = new Post();
            post.author = i % 2 == 0 ? old : recent;
            post.title = "Post " + i;
            entities.persist(post);
            comment.post = post;
        }
        entities.persist(comment);
        entities.flush();
        entities.clear();

        out.println("Authors, an old integer ID beside flakes:");
        for (Author author :
                entities.createQuery("from Author order by id", Author.class).getResultList()) {
            out.printf("  %-19s stored as %s  %s%n", author.id, stored("sample_author", author.id), author.name);
        }
        showComment(entities.find(Comment.class, comment.id));
        showPages();
    }

    /** Writes row 42 as a migration from a serial key leaves it: padded with zeros. */
    private Author oldAuthor() {
        Flake id = Flake.parse("42");
        if (entities.find(Author.class, id) == null) {
            entities.createNativeQuery("insert into sample_author (id, name)"
                            + " values (cast('00000000-0000-0000-0000-00000000002a' as uuid), 'joined long ago')")
                    .executeUpdate();
        }
        return entities.find(Author.class, id);
    }

    private void showComment(Comment comment) {
        Snowflake id = Snowflake.of(comment.id);
        out.println("A comment, with a Long key:");
        out.printf(
                "  %-19s stored as %s, issued at %s by worker %s, on %s%n",
                comment.id,
                stored("sample_comment", comment.id),
                Formats.SNOWFLAKE.instant(id),
                Formats.SNOWFLAKE.fields(id).get("worker"),
                comment.post.title);
    }

    /** Each page starts after the last key of the one before, so it is read straight from the key's index. */
    private void showPages() {
        List<Post> page = postsAfter(Flake.NIL);
        for (int number = 1; !page.isEmpty(); number++) {
            out.println("Posts, page " + number + ":");
            for (Post post : page) {
                out.printf(
                        "  %-19s stored as %s  %s by %s%n",
                        post.id, stored("sample_post", post.id), post.title, post.author.id);
            }
            page = postsAfter(page.get(page.size() - 1).id);
        }
    }

    private List<Post> postsAfter(Flake last) {
        return entities.createQuery("from Post where id > :last order by id", Post.class)
                .setParameter("last", last)
                .setMaxResults(PAGE_SIZE)
                .getResultList();
    }

    private Object stored(String table, Object id) {
        return entities.createNativeQuery("select cast(id as varchar) from " + table + " where id = :id")
                .setParameter("id", id)
                .getSingleResult();
    }
}
