package dev.flakeid.sample.blog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.Prerequisites;
import dev.flakeid.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.DefaultApplicationArguments;
import tools.jackson.databind.JsonNode;

class BlogTest {
    private static TestDatabase database;
    private static RunningBlog blog;

    @BeforeAll
    static void start() {
        database = Engine.H2.createDatabase();
        blog = RunningBlog.on(database);
    }

    @AfterAll
    static void stop() {
        blog.close();
        database.close();
    }

    @Test
    void anOldPostIsFoundByItsNumberAndTakesNewComments() {
        String comment = blog.create("/posts/7/comments", "{\"body\":\"Still here\"}");

        assertThat(blog.read("/posts/7").get("id").stringValue()).isEqualTo("7");
        assertThat(blog.read("/posts/7/comments").findValuesAsString("id")).containsExactly(comment);
        assertThat(blog.read("/posts/7/comments").findValuesAsString("postId")).containsExactly("7");
    }

    @Test
    void pagesRunFromTheNewestFlakeToTheOldestInteger() {
        String older = addPost("1");
        String newer = addPost("1");

        List<String> ids = new ArrayList<>();
        String before = "";
        do {
            JsonNode page = blog.read("/posts?limit=2&before=" + before);
            page.get("posts").forEach(post -> ids.add(post.get("id").stringValue()));
            before = page.get("next").stringValue(null);
        } while (before != null);

        assertThat(ids)
                .startsWith(newer, older)
                .endsWith("42", "7")
                .hasSameSizeAs(database.column("select id from post"));
    }

    @Test
    void badRequestsAreTheClientsFault() {
        assertThat(blog.get("/posts/not-an-id").statusCode()).isEqualTo(400);
        assertThat(blog.get("/posts?limit=0").statusCode()).isEqualTo(400);
        assertThat(blog.post("/posts", "{\"title\":\"No author\"}").statusCode())
                .isEqualTo(400);
        assertThat(blog.get("/posts/43").statusCode()).isEqualTo(404);
    }

    @Test
    void idsComeThroughNodesJsonParseUnchanged() throws Exception {
        String author = blog.create("/authors", "{\"name\":\"Grace\"}");
        String post = addPost(author);

        String printed = node(
                "const post = JSON.parse(require('fs').readFileSync(0, 'utf8'));"
                        + "console.log(typeof post.author.id, post.author.id, post.id)",
                blog.get("/posts/" + post).body());

        String stored =
                database.column("select id from author where name = 'Grace'").get(0);
        assertThat(Long.parseLong(stored)).isGreaterThan(1L << 53);
        assertThat(printed).isEqualTo("string " + stored + " " + post);
    }

    @Test
    void theDemoShowsIdsBesideTheirColumns() {
        Demo demo = blog.context().getAutowireCapableBeanFactory().createBean(Demo.class);
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream console = System.out;
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            demo.run(new DefaultApplicationArguments());
        } finally {
            System.setOut(console);
        }

        String stored = database.column("select id from post where title = 'The first flake'")
                .get(0);
        assertThat(printed.toString(StandardCharsets.UTF_8))
                .containsPattern("post +42 +00000000-0000-0000-0000-00000000002a")
                .containsPattern("post +" + Flake.from(UUID.fromString(stored)) + " +" + stored);
    }

    private static String addPost(String author) {
        return blog.create("/posts", "{\"authorId\":\"" + author + "\",\"title\":\"News\"}");
    }

    private static String node(String script, String input) throws IOException {
        Process node;
        try {
            node = new ProcessBuilder("node", "-e", script)
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            throw Prerequisites.missing("node is not on the PATH");
        }
        try (OutputStream in = node.getOutputStream()) {
            in.write(input.getBytes(StandardCharsets.UTF_8));
        }
        return new String(node.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    }
}
