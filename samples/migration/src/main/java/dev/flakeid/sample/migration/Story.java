package dev.flakeid.sample.migration;

import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.Migrator;
import dev.flakeid.migrate.Route;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** Runs a blog with serial keys, migrates its database, and runs the blog again with flake keys. */
public final class Story {
    private final String url;
    private final String user;
    private final String password;
    private final Consumer<String> out;
    private final HttpClient client = HttpClient.newHttpClient();

    Story(String url, String user, String password, Consumer<String> out) {
        this.url = url;
        this.user = user;
        this.password = password;
        this.out = out;
    }

    /** Uses H2 in memory, or the database that {@code DB_URL}, {@code DB_USER} and {@code DB_PASSWORD} name. */
    public static void main(String[] arguments) throws IOException, InterruptedException, SQLException {
        Map<String, String> variables = System.getenv();
        new Story(
                        variables.getOrDefault("DB_URL", "jdbc:h2:mem:blog;DB_CLOSE_DELAY=-1"),
                        variables.getOrDefault("DB_USER", "sa"),
                        variables.getOrDefault("DB_PASSWORD", ""),
                        System.out::println)
                .tell();
    }

    void tell() throws IOException, InterruptedException, SQLException {
        out.accept("1. The blog runs with @GeneratedValue keys.");
        String oldUrl;
        try (ConfigurableApplicationContext blog =
                start(dev.flakeid.sample.migration.before.Blog.class, "create-only")) {
            send(blog, "POST", "/posts?title=Hello");
            oldUrl = send(blog, "POST", "/posts?title=Welcome&replyTo=1");
            send(blog, "GET", oldUrl);
        }

        out.accept("\n2. The blog is stopped, and its key is migrated.\n");
        try (Connection connection = DriverManager.getConnection(url, user, password)) {
            MigrationRequest request =
                    MigrationRequest.to(Route.UUID).tables("sample_post").build();
            Migrator migrator = Migrator.on(connection).withProgress(progress -> {});
            out.accept(migrator.plan(request).toString().indent(3));
            migrator.run(request).ifPresent(verification -> out.accept("   Verified (" + verification.summary() + ")"));
        }

        out.accept(
                "\n3. The blog runs with @FlakeId(compat = true). The old URL answers, and a new post gets a flake.");
        try (ConfigurableApplicationContext blog = start(dev.flakeid.sample.migration.after.Blog.class, "validate")) {
            send(blog, "GET", oldUrl);
            send(blog, "GET", send(blog, "POST", "/posts?title=Flakes&replyTo=2"));
        }
    }

    private ConfigurableApplicationContext start(Class<?> application, String schemaAction) {
        return new SpringApplicationBuilder(application)
                .properties(Map.of(
                        "spring.datasource.url", url,
                        "spring.datasource.username", user,
                        "spring.datasource.password", password,
                        "spring.jpa.hibernate.ddl-auto", schemaAction))
                .run();
    }

    private String send(ConfigurableApplicationContext blog, String method, String path)
            throws IOException, InterruptedException {
        URI address = URI.create("http://127.0.0.1:" + blog.getEnvironment().getProperty("local.server.port") + path);
        HttpResponse<String> response = client.send(
                HttpRequest.newBuilder(address)
                        .method(method, HttpRequest.BodyPublishers.noBody())
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        out.accept("   " + method + " " + path + " -> " + response.statusCode() + " " + response.body());
        return response.body();
    }
}
