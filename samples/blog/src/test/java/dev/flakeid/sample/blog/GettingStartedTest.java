package dev.flakeid.sample.blog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.testing.ManualPage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.jdbc.core.JdbcTemplate;

/** Compiles and runs the tutorial's own text. It lives here because the blog has the tutorial's dependencies. */
class GettingStartedTest {
    private static final ManualPage PAGE = ManualPage.of("docs/getting-started.md");
    private static final String SHOWN_ID = "9n2ciuz1wdesFnrGJU";

    @Test
    void theApplicationStoresAndFindsItsFirstId(@TempDir Path folder) throws Exception {
        compileInto(folder);
        List<String> shown = PAGE.blocks("console").get(0).lines().toList();
        ClassLoader original = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, original)) {
            Thread.currentThread().setContextClassLoader(loader);
            try (RunningBlog notes = start(loader.loadClass("com.example.notes.NotesApplication"))) {
                String created = notes.post(pathIn(shown.get(0)), "").body();
                String id = first("\"id\":\"(\\w+)\"", created);

                assertThat(created.replace(id, SHOWN_ID)).isEqualTo(shown.get(1));
                assertThat(notes.get(pathIn(shown.get(2)).replace(SHOWN_ID, id)).body())
                        .isEqualTo(shown.get(3).replace(SHOWN_ID, id));
                assertThat(notes.get("/notes/" + SHOWN_ID).statusCode()).isEqualTo(404);
                assertThat(notes.get("/notes/not-an-id").statusCode()).isEqualTo(400);

                JdbcTemplate database = notes.context().getBean(JdbcTemplate.class);
                assertThat(database.queryForObject("SELECT id FROM note", Object.class))
                        .isEqualTo(Flake.parse(id).toUuid());
                database.execute("DROP TABLE note");
                database.execute(PAGE.blocks("sql").get(0));
                assertThat(notes.post(pathIn(shown.get(0)), "").statusCode()).isEqualTo(200);
            }
        } finally {
            Thread.currentThread().setContextClassLoader(original);
        }
    }

    @Test
    void thePomNamesTheVersionsAndDependenciesThatAreTestedHere() throws IOException {
        String pom = PAGE.blocks("xml").get(0);
        String blogPom = Files.readString(Path.of("pom.xml"));

        assertThat(first("(?s)id-bom.*?<version>(.*?)<", pom)).isEqualTo(first("<version>(.*?)<", blogPom));
        assertThat(first("<version>(.*?)<", pom)).isEqualTo(SpringBootVersion.getVersion());
        assertThat(first("(?s)</dependencyManagement>(.*)</dependencies>", pom)
                        .lines()
                        .filter(line -> line.contains("<artifactId>")))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(blogPom).contains(line.strip()));
    }

    private static void compileInto(Path folder) throws IOException {
        List<String> arguments =
                new ArrayList<>(List.of("-proc:none", "-parameters", "-cp", System.getProperty("java.class.path")));
        arguments.addAll(List.of("-d", folder.toString()));
        for (String source : PAGE.blocks("java")) {
            Path file = folder.resolve(first("public (?:class|interface) (\\w+)", source) + ".java");
            arguments.add(Files.writeString(file, source).toString());
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        assertThat(status).as(errors.toString(UTF_8)).isZero();
    }

    private static RunningBlog start(Class<?> application) {
        return new RunningBlog(new SpringApplicationBuilder(application)
                .registerShutdownHook(false)
                .run(
                        // The blog's own settings and schema are on the class path, and the tutorial has neither.
                        "--spring.config.name=none",
                        "--spring.sql.init.mode=never",
                        "--spring.main.banner-mode=off",
                        "--server.address=127.0.0.1",
                        "--server.port=0"));
    }

    private static String pathIn(String curl) {
        return first("localhost:8080([^']+)", curl);
    }

    private static String first(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError("No match of " + regex + " in " + text))
                .group(1);
    }
}
