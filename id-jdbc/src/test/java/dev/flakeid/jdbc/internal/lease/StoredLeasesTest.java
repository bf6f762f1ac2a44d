package dev.flakeid.jdbc.internal.lease;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Formats;
import dev.flakeid.jdbc.PostgresqlFunctions;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What an earlier release left in the database keeps its meaning. */
class StoredLeasesTest {
    private static final String LAYOUT =
            Formats.SNOWFLAKE.layout().orElseThrow().signature();

    @ParameterizedTest
    @EnumSource
    void rowsOfVersion1(Engine engine) throws IOException {
        try (TestDatabase database = engine.createDatabase();
                LeaseStore store = LeaseFixtures.store(database.dataSource(), Map.of())) {
            loadVersion1(database);
            assertThatThrownBy(() -> store.register("snowflake", LAYOUT + "0"))
                    .hasMessageContaining("[LAYOUT_CHANGED]");
            store.register("snowflake", LAYOUT);
            assertThat(claim(store, "held", 0, 1023)).contains(new Grant(1023, 1_700_000_000_001L));
            assertThat(claim(store, "a", 1020, 1023)).contains(new Grant(1022, 1_700_000_000_002L));
            assertThat(claim(store, "b", 1020, 1023)).contains(new Grant(1021, 1_700_000_030_003L));
            assertThat(claim(store, "c", 7, 7)).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void historiesOfVersion1(Engine engine) throws IOException {
        try (TestDatabase database = engine.createDatabase();
                LeaseStore store = LeaseFixtures.store(database.dataSource(), Map.of())) {
            loadVersion1(database);
            database.execute(Files.readString(Path.of("src/test/resources/history-version-1.sql")));
            assertThat(claim(store, "a", 5, 5)).contains(new Grant(5, 1_700_000_135_000L));
        }
    }

    @Test
    void anSqlGeneratorOfVersion1KeepsItsWorkerAndItsPosition() throws IOException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            loadVersion1(database);
            long tick = System.currentTimeMillis() + 3_600_000 - 1_288_834_974_657L;
            database.execute(
                    "CREATE SEQUENCE snowflake_position MINVALUE 0 START " + (tick << 12),
                    PostgresqlFunctions.of(Formats.SNOWFLAKE).script());
            assertThatThrownBy(() -> database.column("SELECT snowflake_next_id()"))
                    .hasMessageFindingMatch("is due in 3[56]\\d\\d s");
            database.execute("ALTER SEQUENCE snowflake_position RESTART 0");
            assertThat(database.column("SELECT (snowflake_next_id() >> 12) & 1023"))
                    .containsExactly("7");
        }
    }

    private static void loadVersion1(TestDatabase database) throws IOException {
        if (database.engine() == Engine.MYSQL) {
            // The sample leaves the character set out, and MySQL's default would make the key too long.
            database.execute("ALTER DATABASE " + database.name() + " CHARACTER SET ascii");
        }
        database.execute(Files.readString(Path.of("src/test/resources/leases-version-1.sql"))
                .strip()
                .split(";\\R"));
    }

    private static Optional<Grant> claim(LeaseStore store, String owner, long first, long last) {
        return store.claim(new Claim(LAYOUT, first, last, owner, 0, Duration.ofMinutes(1), Duration.ZERO));
    }
}
