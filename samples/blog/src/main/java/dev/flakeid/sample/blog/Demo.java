package dev.flakeid.sample.blog;

import dev.flakeid.Flake;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.annotation.Profile;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Saves a few entities, finds them again, and prints each ID beside what its column holds. */
@Component
@Profile("demo")
class Demo implements ApplicationRunner {
    private static final String ROW = "%-8s %-20s %-37s %s%n";

    private final Authors authors;
    private final Posts posts;
    private final Comments comments;
    private final JdbcTemplate jdbc;

    Demo(Authors authors, Posts posts, Comments comments, JdbcTemplate jdbc) {
        this.authors = authors;
        this.posts = posts;
        this.comments = comments;
        this.jdbc = jdbc;
    }

    @Override
    public void run(ApplicationArguments arguments) {
        Long authorId = authors.save(new Author("Ada")).getId();
        Author author = authors.findById(authorId).orElseThrow();
        Flake postId = posts.save(new Post(author, "The first flake")).getId();
        Post post = posts.findById(postId).orElseThrow();
        Post oldPost = posts.findById(Flake.parse("42")).orElseThrow();
        Flake commentId =
                comments.save(new Comment(oldPost, "Old links still work")).getId();
        Comment comment = comments.findById(commentId).orElseThrow();

        System.out.printf(ROW, "Table", "ID", "Stored as", "Found");
        show("author", author.getId(), author.getId(), author.getName());
        show("post", oldPost.getId(), oldPost.getId().toUuid(), oldPost.getTitle());
        show("post", post.getId(), post.getId().toUuid(), post.getTitle());
        show("comment", comment.getId(), comment.getId().toUuid(), comment.getBody());

        System.out.printf("%nThe key of post %s says that it was created at %s%n", postId, postId.instant());
        Window<Post> first = posts.findAllByOrderByIdDesc(ScrollPosition.keyset(), Limit.of(2));
        Window<Post> second = posts.findAllByOrderByIdDesc(first.positionAt(first.size() - 1), Limit.of(2));
        System.out.printf(
                "Posts by key, newest first, two to a page: %s then %s%n",
                first.map(Post::getId).getContent(), second.map(Post::getId).getContent());
    }

    /** Reads the column with plain SQL, so that what is shown is the database's own text. */
    private void show(String table, Object id, Object key, String content) {
        String stored =
                jdbc.queryForObject("select cast(id as varchar) from " + table + " where id = ?", String.class, key);
        System.out.printf(ROW, table, id, stored, content);
    }
}
