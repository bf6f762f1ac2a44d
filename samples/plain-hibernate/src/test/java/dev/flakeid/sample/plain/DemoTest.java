package dev.flakeid.sample.plain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flakes;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.hibernate.FlakeIdIntegration;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class DemoTest {
    private static final Logger OWN_LOG = Logger.getLogger("dev.flakeid");

    private static String output(Map<String, String> environment) {
        OWN_LOG.setLevel(Level.WARNING);
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        Demo.run(environment, new PrintStream(output, true, UTF_8));
        return output.toString(UTF_8);
    }

    private static void assertFirstRun(String output) {
        assertThat(output)
                .containsPattern("42 +stored as 00000000-0000-0000-0000-00000000002a  joined long ago")
                .containsPattern("\\w{18} +stored as 0000[-0-9a-f]{32}  joined today")
                .containsPattern("(\\d{19}) stored as \\1, .* by worker (1[6-9]|[2-9]\\d|\\d{3,4}), on Post 5")
                .containsSubsequence("page 1", "Post 1", "Post 2 by 42", "page 2", "Post 3", "page 3", "Post 5")
                .doesNotContain("page 4");
    }

    @Test
    void runsOnH2WithNothingButPersistenceXml() {
        assertFirstRun(output(Map.of()));
    }

    @Test
    void takesAFlakesOfTheApplications() {
        try (Flakes flakes = Flakes.builder()
                        .set("flake.worker-id", "7")
                        .countIssuedIds()
                        .build();
                EntityManagerFactory factory =
                        Persistence.createEntityManagerFactory("blog", Map.of(FlakeIdIntegration.FLAKES, flakes))) {
            factory.runInTransaction(entityManager -> {
                entityManager.persist(new Author());
                entityManager.getTransaction().setRollbackOnly();
            });

            assertThat(flakes.status().stream()
                            .mapToLong(GeneratorStatus::issued)
                            .sum())
                    .isEqualTo(1);
        }
    }

    @Test
    void runsOnPostgresqlAndKeepsItsRows() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            Map<String, String> environment =
                    Map.of("DB_URL", database.url(), "DB_USER", database.user(), "DB_PASSWORD", database.password());

            assertFirstRun(output(environment));
            assertThat(output(environment)).contains("page 5");
        }
    }
}
