package dev.flakeid.migrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.MigratableEngines;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The IDs of a format whose epoch is recent are small, and must still be above every old one. */
class RecentEpochTest {
    private static final Instant EPOCH = Instant.parse("2026-03-01T00:00:00Z");
    private static final IdFormat<?> FORMAT = Formats.SNOWFLAKE.withEpoch(EPOCH);
    /** The lowest ID five hours after the epoch, with 22 bits below the time. */
    private static final long FLOOR_AFTER_TEN_HOURS = Duration.ofHours(5).toMillis() << 22;

    private static final MigrationRequest REQUEST =
            Fixture.all(Route.BIGINT).format(FORMAT).build();

    @ParameterizedTest
    @MigratableEngines
    void anEpochOfTodayIsMigratedTo(Engine engine) {
        try (Fixture db = Shop.on(engine)) {
            Migrator migrator = after(db, Duration.ofHours(10));

            assertThat(Fixture.finding(migrator.plan(REQUEST), "epoch:" + FORMAT.name())
                            .message())
                    .contains("300 minutes");
            assertThat(migrator.run(REQUEST).orElseThrow().passed()).isTrue();
        }
    }

    @Test
    void anOldIdThatANewOneCouldRepeatIsRefused() {
        try (Fixture db = post(FLOOR_AFTER_TEN_HOURS - 1)) {
            Migrator migrator = after(db, Duration.ofHours(10));
            assertThat(migrator.plan(REQUEST).isReady()).isTrue();

            db.execute("UPDATE post SET id = id + 1");
            assertThatThrownBy(() -> migrator.run(REQUEST))
                    .hasMessageContainingAll("range:public.post.id", "epoch is recent");
        }
    }

    @Test
    void anOnlineRunKeepsTheLimitThatItWasPreparedWith() {
        try (Fixture db = post(1)) {
            OnlineMigrator migrator = after(db, Duration.ofHours(10)).online();
            migrator.prepare(REQUEST);
            migrator.resume();

            db.execute("UPDATE post SET id = " + FLOOR_AFTER_TEN_HOURS);
            assertThatThrownBy(migrator::enable).hasMessageContaining("which a new one could repeat");
            db.execute("UPDATE post SET id = id - 1");
            migrator.enable();
            assertThat(Online.state(db)).isEqualTo(MigrationStatus.State.ENABLED);
        }
    }

    @ParameterizedTest
    @CsvSource({"59, MIGRATION_BLOCKED, less than an hour ago", "-1, EPOCH_IN_FUTURE, in the future"})
    void anEpochThatLeavesNoRoomIsNamedAsTheCause(int minutes, String code, String cause) {
        try (Fixture db = Shop.on(Engine.H2)) {
            Migrator migrator = after(db, Duration.ofMinutes(minutes));

            assertThatThrownBy(() -> migrator.run(REQUEST))
                    .hasMessageContainingAll(code, cause, "earlier epoch", "after 2026-03-01T01:00:00Z")
                    .hasMessageNotContaining("clock");
            assertThat(migrator.status()).isEmpty();
        }
    }

    private static Fixture post(long id) {
        return Fixture.postgresql("CREATE TABLE post (id bigserial PRIMARY KEY); INSERT INTO post VALUES (" + id
                + "); SELECT nextval('post_id_seq')");
    }

    private static Migrator after(Fixture db, Duration age) {
        return db.migrator().withClock(Clock.fixed(EPOCH.plus(age), ZoneOffset.UTC));
    }
}
