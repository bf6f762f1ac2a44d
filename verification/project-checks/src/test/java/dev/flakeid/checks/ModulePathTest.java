package dev.flakeid.checks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The other tests run on the class path. */
class ModulePathTest {
    private static final String MODULES =
            onClassPath(".*/(id-(core|jdbc|hibernate)/target/.*|(hibernate-core|jakarta.persistence-api)-[^/]*jar)");

    /** Hibernate has no descriptor that would bring in what it needs, but it can read the class path. */
    private static final String LIBRARIES =
            onClassPath(".*/(hibernate-models|jakarta\\.(transaction|inject|xml|activation)"
                    + "|jboss-logging|byte-buddy-\\d|antlr4|h2-|jaxb-|txw2|istack)[^/]*jar");

    @Test
    void aModuleThatRequiresOnlyTheHibernateModuleStoresALeasedKey(@TempDir Path folder) throws Exception {
        Path descriptor = Files.writeString(
                folder.resolve("module-info.java"), "open module app { requires dev.flakeid.hibernate; }");
        Path source = Files.writeString(folder.resolve("Post.java"), """
                package app;

                import jakarta.persistence.*;

                @Entity
                public class Post {
                    @Id @dev.flakeid.hibernate.FlakeId dev.flakeid.Snowflake id;

                    public static void main(String[] arguments) {
                        try (var factory = new PersistenceConfiguration("app")
                                .managedClass(Post.class)
                                .property(PersistenceConfiguration.JDBC_URL, "jdbc:h2:mem:app")
                                .property(PersistenceConfiguration.SCHEMAGEN_DATABASE_ACTION, "create")
                                .createEntityManagerFactory()) {
                            Post post = new Post();
                            factory.runInTransaction(entities -> entities.persist(post));
                            Object found = factory.callInTransaction(entities -> entities
                                    .createQuery("select count(*) from Post where id = :id")
                                    .setParameter("id", post.id)
                                    .getSingleResult());
                            System.out.println("Found " + found + " with " + post.id.getClass().getModule());
                        }
                    }
                }
                """);
        String classes = folder.resolve("classes").toString();
        assertThat(ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(
                                System.out,
                                System.err,
                                "-p",
                                MODULES,
                                "-d",
                                classes,
                                descriptor.toString(),
                                source.toString()))
                .isZero();

        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--module-path=" + MODULES + File.pathSeparator + classes,
                        "--class-path=" + LIBRARIES,
                        "--module=app/app.Post")
                .redirectErrorStream(true)
                .start();
        assertThat(new String(java.getInputStream().readAllBytes(), UTF_8)).contains("Found 1 with module dev.flakeid");
    }

    private static String onClassPath(String pattern) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.replace('\\', '/').matches(pattern))
                .collect(joining(File.pathSeparator));
    }
}
