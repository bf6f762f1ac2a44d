package dev.flakeid.jdbc.internal.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.Snowflake;
import dev.flakeid.contract.internal.AtOnce;
import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.jdbc.PostgresqlFunctions;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.jdbc.internal.lease.LeaseFixtures;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PostgresqlGeneratorTest {
    private static final IdFormat<Snowflake> FORMAT = Formats.SNOWFLAKE;
    private static final PostgresqlFunctions FUNCTIONS = PostgresqlFunctions.of(FORMAT);

    private static TestDatabase database;

    @BeforeAll
    static void createDatabase() {
        LeaseFixtures.silenceLeaseLog();
        database = Engine.POSTGRESQL.createDatabase();
    }

    @AfterAll
    static void dropDatabase() {
        database.close();
    }

    @BeforeEach
    void emptySchema() {
        database.execute("DROP SCHEMA public CASCADE", "CREATE SCHEMA public");
    }

    @Test
    void sessionsThatOverfillEveryTickGetDistinctIdsAndNoneFromTheFuture() throws Exception {
        IdFormat<Snowflake> tiny = IdFormat.of("tiny", Layout.parse("time:48,worker:4,sequence:2"), Snowflake.class);
        database.execute(
                PostgresqlFunctions.of(tiny).script(),
                "CREATE TABLE t (id bigint PRIMARY KEY DEFAULT tiny_next_id(), n int)");
        AtOnce.call(4, i -> database.column("INSERT INTO t (n) SELECT generate_series(1, 500) RETURNING id"));
        assertThat(database.column("SELECT count(*) FROM t WHERE tiny_time(id) <= clock_timestamp()"))
                .containsExactly("2000");
    }

    @Test
    void sessionsThatRaceToMoveTheSequenceGetDistinctIds() throws Exception {
        // Every call is in a new microsecond, and so sets the sequence.
        database.execute(PostgresqlFunctions.of(Formats.TORID).script());
        List<List<String>> ids =
                AtOnce.call(6, i -> database.column("SELECT torid_next_id() FROM generate_series(1, 3000)"));
        assertThat(ids.stream().flatMap(List::stream).distinct()).hasSize(18_000);
    }

    @Test
    void anOpenTransactionBlocksNobodyAndItsRollbackRepeatsNothing() throws SQLException {
        database.execute(FUNCTIONS.script());
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            long rolledBack;
            try (ResultSet row = statement.executeQuery("SELECT snowflake_next_id()")) {
                row.next();
                rolledBack = row.getLong(1);
            }
            assertThat(database.column("SELECT count(*) FROM pg_locks JOIN pg_database d ON d.oid = database"
                            + " WHERE locktype = 'advisory' AND datname = current_database()"))
                    .containsExactly("0");
            connection.rollback();
            assertThat(Long.parseLong(database.column("SELECT last_value FROM snowflake_position")
                            .get(0)))
                    .isEqualTo(((rolledBack >> 22) << 12) | (rolledBack & 4095));
            assertThat(next()).isGreaterThan(rolledBack);
        }
    }

    @Test
    void aSmallClockStepIsWaitedOutAndALargeOneRefused() {
        database.execute(FUNCTIONS.script());
        // To the generator, a clock that stepped back looks like a sequence that is ahead.
        long reached = next() + (300L << 22);
        database.column("SELECT setval('snowflake_position', ?)", (reached >> 22) << 12 | 4095);
        long id = next();
        assertThat(id >> 22).isGreaterThan(reached >> 22);
        assertThat(database.column("SELECT snowflake_time(?) <= clock_timestamp()", id))
                .containsExactly("t");

        database.column("SELECT setval('snowflake_position', ?)", ((id >> 22) + 60_000) << 12);
        assertThatThrownBy(PostgresqlGeneratorTest::next).hasMessageContaining("[CLOCK_MOVED_BACKWARD]");
    }

    @Test
    void rareIdsSpreadOverRemainders() {
        database.execute(FUNCTIONS.script());
        assertThat(database.column("SELECT DISTINCT id % 8 FROM"
                        + " (SELECT snowflake_next_id() AS id, pg_sleep(0.002) FROM generate_series(1, 8)) ids"))
                .hasSize(8);
    }

    @Test
    void theApplicationAndTheGeneratorNeverShareAWorker() {
        try (Flakes before = application("lease")) {
            assertThat(workerOf(before.generator(FORMAT).nextLong())).isEqualTo(1023);
            database.execute(FUNCTIONS.script(), FUNCTIONS.script());
            assertThat(workerOf(next())).isEqualTo(1022);
            try (Flakes after = application("lease");
                    Flakes fixed = application("1022")) {
                assertThat(workerOf(after.generator(FORMAT).nextLong())).isEqualTo(1021);
                assertThatThrownBy(() -> fixed.generator(FORMAT)).hasMessageContaining("[WORKER_IN_USE]");
            }
            assertThatThrownBy(() -> database.execute(PostgresqlFunctions.of(Formats.TWITTER)
                            .withWorker(1023)
                            .script()))
                    .hasMessageContaining("[WORKER_IN_USE]");
        }
    }

    @Test
    void aReleasedWorkerIsUsedOnlyAboveItsBound() {
        IdFormat<Snowflake> format = IdFormat.of(
                "secondly",
                Layout.parse("time:41,worker:10,sequence:12").withUnit(Duration.ofSeconds(1)),
                Snowflake.class);
        long last;
        try (Flakes flakes = application("lease")) {
            last = flakes.generator(format).nextLong();
        }
        database.execute("UPDATE flake_lease SET bound_ms = bound_ms / 1000 * 1000");
        database.execute(PostgresqlFunctions.of(format).script());
        long first = Long.parseLong(database.column("SELECT secondly_next_id()").get(0));
        assertThat(workerOf(first)).isEqualTo(workerOf(last));
        assertThat(first >> 22).isGreaterThan(last >> 22);
    }

    @Test
    void aChosenWorkerIsKept() {
        database.execute(FUNCTIONS.withWorker(5).script(), FUNCTIONS.script());
        assertThat(workerOf(next())).isEqualTo(5);
        assertThatThrownBy(() -> database.execute(FUNCTIONS.withWorker(6).script()))
                .hasMessageContaining("already has another worker");
    }

    @Test
    void aLostReservationStopsTheGeneratorUntilTheScriptRunsAgain() {
        database.execute(FUNCTIONS.script(), "TRUNCATE flake_lease");
        assertThatThrownBy(PostgresqlGeneratorTest::next).hasMessageContaining("Run its script again");
        database.execute(FUNCTIONS.script());
        assertThat(next()).isPositive();
    }

    @Test
    void theScriptRefusesAnotherLayoutAndALaterRelease() {
        database.execute(FUNCTIONS.script());
        String edited = PostgresqlFunctions.of(FORMAT.withEpoch(Instant.parse("2020-01-01T00:00:00Z")))
                .script();
        assertThatThrownBy(() -> database.execute(edited)).hasMessageContaining("[LAYOUT_CHANGED]");
        database.execute("UPDATE flake_lease SET format_version = 2");
        assertThatThrownBy(() -> database.execute(FUNCTIONS.script())).hasMessageContaining("[STORE_INCOMPATIBLE]");
    }

    @Test
    void anyRoleThatMayInsertGetsIdsUnderAnySearchPathAndNames() {
        String schema = "It's \"$flake$\" 100%";
        String quoted = SqlDialect.POSTGRESQL.quote(schema);
        PostgresqlFunctions functions =
                FUNCTIONS.inSchema(schema).withLeaseTable(LeaseTable.named("public.\"Lease's $generator$ %s\""));
        database.execute(
                "CREATE SCHEMA " + quoted,
                functions.script(),
                "CREATE TABLE t (id bigint DEFAULT " + functions.generatorName() + "())",
                "GRANT USAGE ON SCHEMA public TO pg_monitor; GRANT INSERT ON t TO pg_monitor",
                "SET ROLE pg_monitor; SET search_path = ''",
                "INSERT INTO public.t DEFAULT VALUES");
        assertThat(database.column("SELECT (id >> 12) & 1023 FROM t")).containsExactly("1023");
    }

    @Test
    void aLeaseTableFurtherAlongTheSearchPathIsNotHidden() {
        database.execute(
                FUNCTIONS.script(), "CREATE SCHEMA tenant", "SET search_path = tenant, public", FUNCTIONS.script());
        assertThat(database.column("SELECT (tenant.snowflake_next_id() >> 12) & 1023"))
                .containsExactly("1022");
    }

    private static Flakes application(String worker) {
        return Flakes.builder()
                .dataSource(database.dataSource())
                .set("flake.worker-id", worker)
                .set("flake.lease.workers", "1016-1023")
                .set("flake.lease.acquire-timeout", "0")
                .build();
    }

    private static long next() {
        return Long.parseLong(database.column("SELECT snowflake_next_id()").get(0));
    }

    private static long workerOf(long id) {
        return (id >> 12) & 1023;
    }
}
