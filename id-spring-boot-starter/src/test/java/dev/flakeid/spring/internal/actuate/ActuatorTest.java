package dev.flakeid.spring.internal.actuate;

import static dev.flakeid.spring.Runners.STARTER;
import static dev.flakeid.spring.Runners.nextSnowflake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.spring.FlakesCustomizer;
import dev.flakeid.spring.Runners.UsesSnowflakes;
import dev.flakeid.spring.internal.actuate.GeneratorReports.HealthReport;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestClock;
import dev.flakeid.testing.TestDatabase;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

class ActuatorTest {
    private final TestClock clock = TestClock.at("2030-01-01T00:00:00Z");
    private final ApplicationContextRunner runner = STARTER.withPropertyValues("flake.worker-id=7")
            .withBean(FlakesCustomizer.class, () -> builder -> builder.clock(clock));

    @Test
    void healthIsDownWhileTheClockIsTooFarBack() {
        runner.run(context -> {
            nextSnowflake(context);
            clock.advance(Duration.ofMinutes(-1));
            assertThat(health(context).status()).isEqualTo("DOWN");
            assertThat(health(context).details().toString()).contains("[CLOCK_MOVED_BACKWARD]");

            clock.advance(Duration.ofMinutes(1));
            assertThat(health(context).status()).isEqualTo("UP");

            context.stop();
            assertThat(health(context).status()).isEqualTo("OUT_OF_SERVICE");
        });
    }

    @Test
    void healthWarnsFiveYearsBeforeALayoutRunsOut() {
        clock.set(Instant.parse("2075-01-01T00:00:00Z"));
        runner.run(context -> {
            nextSnowflake(context);
            assertThat(health(context).details()).doesNotContainKey("warnings");

            clock.set(Instant.parse("2076-01-01T00:00:00Z"));
            assertThat(health(context).status()).isEqualTo("UP");
            assertThat(health(context).details().toString())
                    .contains("yearsLeft=4", "'snowflake' runs out at 2080-07-10");
        });
    }

    @Test
    void healthWarnsWhileIdsAreAheadOfACorrectedClock() {
        runner.withPropertyValues("flake.clock.on-backward=continue").run(context -> {
            context.getBean(Flakes.class).generator(Formats.UUID7).next();

            clock.advance(Duration.ofHours(-1));
            assertThat(health(context).status()).isEqualTo("UP");
            assertThat(health(context).details().get("warnings")).asString().contains("'uuid7' is PT1H ahead");

            clock.advance(Duration.ofHours(1));
            assertThat(health(context).details()).doesNotContainKey("warnings");
        });
    }

    @Test
    void theWarningIsLoggedAtStartUp() {
        clock.set(Instant.parse("2076-01-01T00:00:00Z"));
        List<String> messages = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("dev.flakeid.spring");
        logger.setLevel(Level.WARNING);
        logger.setFilter(record -> !messages.add(record.getMessage()));
        try {
            runner.withUserConfiguration(UsesSnowflakes.class)
                    .run(context ->
                            assertThat(messages).singleElement().asString().contains("runs out at 2080"));
        } finally {
            logger.setFilter(null);
            logger.setLevel(null);
        }
    }

    @Test
    void theWarningPeriodIsASetting() {
        runner.withPropertyValues("flake.health.warn-before=20000d").run(context -> {
            nextSnowflake(context);
            assertThat(health(context).details()).containsKey("warnings");
        });
        runner.withPropertyValues("flake.health.warn-before=soon")
                .run(context ->
                        assertThat(context).getFailure().hasMessageContaining("flake.health.warn-before is 'soon'"));
    }

    @Test
    void everyFormatCanBeReported() {
        runner.run(context -> {
            Formats.all().forEach(context.getBean(Flakes.class)::generator);

            assertThat(health(context).status()).isEqualTo("UP");
            assertThat(context.getBean(GeneratorReports.class).generators()).hasSameSizeAs(Formats.all());
        });
    }

    @Test
    void aLostStoreIsAWarningUntilTheLeaseRunsOut() {
        try (TestDatabase database = Engine.H2.createDatabase()) {
            TestClock standing = TestClock.at(Instant.now());
            STARTER.withBean(DataSource.class, database::dataSource)
                    .withBean(FlakesCustomizer.class, () -> builder -> builder.clock(standing))
                    .withPropertyValues("flake.lease.ttl=300ms")
                    .run(context -> {
                        MeterRegistry registry = bound(context, () -> nextSnowflake(context));
                        await().until(() -> count(registry, "flake.lease.renewals") > 0);

                        database.execute("alter table flake_lease drop column bound_ms");
                        await().until(() -> health(context).details().containsKey("warnings"));
                        assertThat(health(context).status()).isEqualTo("UP");

                        standing.advance(Duration.ofMinutes(1));
                        assertThat(health(context).status()).isEqualTo("DOWN");
                        assertThat(health(context).details().toString()).contains("[LEASE_EXPIRED]");
                    });
        }
    }

    @Test
    void theHealthIndicatorCanBeSwitchedOff() {
        runner.run(context -> assertThat(context).hasBean("flakeHealthIndicator"));
        runner.withPropertyValues("management.health.flake.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean("flakeHealthIndicator"));
    }

    @Test
    void metersCountIdsClockStepsAndWaits() {
        runner.withPropertyValues("flake.clock.max-wait=20ms").run(context -> {
            MeterRegistry registry = bound(context, () -> nextSnowflake(context));
            clock.advance(Duration.ofMillis(-1));
            nextSnowflake(context);

            assertThat(count(registry, "flake.ids.issued")).isEqualTo(2);
            assertThat(count(registry, "flake.clock.steps")).isEqualTo(1);
            assertThat(registry.get("flake.layout.years.left").gauge().value()).isBetween(50.5, 50.6);

            assertThatThrownBy(() -> context.getBean(Flakes.class)
                            .generator(Formats.SNOWFLAKE)
                            .nextLongs(5000))
                    .hasMessageContaining("[SEQUENCE_EXHAUSTED]");
            assertThat(count(registry, "flake.waits")).isEqualTo(1);
        });
    }

    @Test
    void aFormatThatIsFirstUsedLaterGetsItsMetersAtTheNextReading() {
        runner.run(context -> {
            MeterRegistry registry = bound(context, () -> {});
            nextSnowflake(context);

            assertThat(registry.get("flake.generators").gauge().value()).isEqualTo(1);
            assertThat(count(registry, "flake.ids.issued")).isEqualTo(1);
        });
    }

    @Test
    void withoutMicrometerIdsAreNotCounted() {
        runner.withClassLoader(new FilteredClassLoader("io.micrometer.core")).run(context -> {
            nextSnowflake(context);
            assertThat(context.getBean(Flakes.class).status().get(0).issued()).isZero();
        });
    }

    private static MeterRegistry bound(ApplicationContext context, Runnable before) {
        before.run();
        MeterRegistry registry = new SimpleMeterRegistry();
        context.getBean(FlakeMetrics.class).bindTo(registry);
        return registry;
    }

    private static double count(MeterRegistry registry, String meter) {
        return registry.get(meter).tag("format", "snowflake").functionCounter().count();
    }

    private static HealthReport health(ApplicationContext context) {
        return context.getBean(GeneratorReports.class).health();
    }
}
