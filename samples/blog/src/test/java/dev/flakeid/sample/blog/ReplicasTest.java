package dev.flakeid.sample.blog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.Snowflake;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.time.Duration;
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
    void aPoolOfOneRenewsBetweenShortTransactionsAndALongOneGetsANamedError() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                RunningBlog blog =
                        RunningBlog.on(database, POOL_OF_ONE, "--flake.lease.ttl=3s", "--flake.clock.max-wait=500ms")) {
            Authors authors = blog.context().getBean(Authors.class);
            long renewals = lease(blog).renewals();
            often().until(() -> {
                authors.save(new Author("Short"));
                return lease(blog).renewals() >= renewals + 4;
            });

            Throwable failure = catchThrowable(() -> blog.context()
                    .getBean(TransactionTemplate.class)
                    .executeWithoutResult(status -> often().until(() -> {
                        authors.save(new Author("Long"));
                        return false;
                    })));

            assertThat(failure).hasMessageContaining("[LEASE_EXPIRED]").hasMessageContaining("data source of its own");
            assertThat(database.column("select id from author where name = 'Long'"))
                    .isEmpty();
            often().until(() -> lease(blog).problem().isEmpty());
            assertThat(authors.save(new Author("Recovered")).getId()).isPositive();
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
