package dev.flakeid.sample.blog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.Snowflake;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.transaction.support.TransactionTemplate;

@Timeout(120)
class ReplicasTest {
    private static final String POOL_OF_ONE = "--spring.datasource.hikari.maximum-pool-size=1";

    @Test
    void twoCopiesWithNoSettingInsertUnderDifferentWorkers() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                RunningBlog first = RunningBlog.on(database, POOL_OF_ONE);
                RunningBlog second = RunningBlog.on(database, POOL_OF_ONE)) {
            CompletableFuture<Set<Object>> firstWorkers =
                    CompletableFuture.supplyAsync(() -> workersOfNewAuthors(first));
            Set<Object> secondWorkers = workersOfNewAuthors(second);

            assertThat(firstWorkers.join()).hasSize(1).doesNotContainAnyElementsOf(secondWorkers);
            assertThat(secondWorkers).hasSize(1);
            assertThat(database.column("select id from author where name = 'Copy'"))
                    .hasSize(200);
        }
    }

    @Test
    void aTransactionThatHoldsAPoolOfOneOutlastsTheTtl() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                RunningBlog blog =
                        RunningBlog.on(database, POOL_OF_ONE, "--flake.lease.ttl=3s", "--flake.clock.max-wait=500ms")) {
            Authors authors = blog.context().getBean(Authors.class);
            Instant firstBound = lease(blog).leaseBound().orElseThrow();

            blog.context()
                    .getBean(TransactionTemplate.class)
                    .executeWithoutResult(status -> often().until(() -> {
                        long id = authors.save(new Author("Long")).getId();
                        return Formats.SNOWFLAKE.instant(Snowflake.of(id)).isAfter(firstBound.plusSeconds(1));
                    }));

            assertThat(database.column("select id from author where name = 'Long'"))
                    .isNotEmpty();
            assertThat(lease(blog).renewalFailure()).isEmpty();
        }
    }

    private static ConditionFactory often() {
        return await().pollInSameThread().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30));
    }

    private static GeneratorStatus lease(RunningBlog blog) {
        return blog.context().getBean(Flakes.class).status().stream()
                .filter(status -> status.leaseBound().isPresent())
                .findFirst()
                .orElseThrow();
    }

    private static Set<Object> workersOfNewAuthors(RunningBlog blog) {
        return Stream.generate(() -> blog.create("/authors", "{\"name\":\"Copy\"}"))
                .limit(100)
                .map(id -> Formats.SNOWFLAKE.fields(Snowflake.parse(id)).get("worker"))
                .collect(Collectors.toSet());
    }
}
