package dev.flakeid.jdbc.internal.lease;

import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.pool;
import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.proxy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestClock;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import javax.sql.DataSource;
import org.hsqldb.jdbc.JDBCDataSource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The store as an application meets it. */
@Timeout(60)
class LeasedFlakesTest {
    private static final ThreadLocal<Connection> TRANSACTION = new InheritableThreadLocal<>();

    @BeforeAll
    static void silenceLog() {
        LeaseFixtures.silenceLeaseLog();
    }

    @ParameterizedTest
    @EnumSource
    void copiesWithNoSettingGetDifferentWorkersAndARestartDoesNotWait(Engine engine) {
        try (TestDatabase database = engine.createDatabase();
                Flakes first = on(database.dataSource()).build();
                Flakes second = Flakes.configure(LeaseFixtures.ownConnection(database))) {
            long before = next(first);
            assertThat(workerOf(before)).isEqualTo(1023);
            assertThat(workerOf(next(second))).isBetween(895L, 1022L);
            first.stop();
            first.start();
            assertThat(next(first)).isGreaterThan(before);
            assertThat(status(first).worker()).hasValue(1023);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFixedNumberIsClaimedOnceTheTableExists(Engine engine) {
        try (TestDatabase database = engine.createDatabase();
                HikariDataSource pool = pool(database, 1)) {
            try (Flakes alone = fixed(pool).build()) {
                next(alone);
                assertThat(LeaseFixtures.store(pool, Map.of()).exists()).isFalse();
            }
            try (Flakes first = fixed(pool).set("flake.lease.store", "jdbc").build();
                    Flakes second = fixed(pool).build();
                    Flakes leasing = on(pool).build()) {
                next(first);
                assertThatThrownBy(() -> next(second)).hasMessageContaining("[WORKER_IN_USE]");
                assertThat(workerOf(next(leasing))).isEqualTo(1022);
            }
        }
    }

    @Test
    void exhaustionAnEditedEpochAndAFastClockAreNamed() {
        try (TestDatabase database = Engine.H2.createDatabase()) {
            Flakes.Builder builder =
                    on(database.dataSource()).set("flake.lease.workers", "3-3").set("flake.lease.acquire-timeout", "0");
            try (Flakes first = builder.build();
                    Flakes second = builder.build();
                    Flakes fast = builder.clock(TestClock.at(Instant.now().plusSeconds(3600)))
                            .build();
                    Flakes edited = builder.set("flake.formats.snowflake.epoch", "2020-01-01T00:00:00Z")
                            .build()) {
                next(first);
                assertThatThrownBy(() -> next(second)).hasMessageContaining("[WORKERS_EXHAUSTED]");
                assertThatThrownBy(() -> next(fast)).hasMessageContaining("[CLOCK_SKEW]");
                assertThatThrownBy(() -> next(edited)).hasMessageContaining("[LAYOUT_CHANGED]");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theApplicationsRollbackDoesNotUndoALease(Engine engine) throws SQLException {
        try (TestDatabase database = engine.createDatabase();
                Connection transaction = database.connect();
                Statement statement = transaction.createStatement()) {
            statement.execute("CREATE TABLE post (id bigint)");
            transaction.setAutoCommit(false);
            statement.execute("INSERT INTO post VALUES (1)");
            // Like Spring's transaction-aware proxy, it hands out the calling thread's own transaction.
            TRANSACTION.set(proxy(Connection.class, transaction, Map.of("close", () -> null)));
            DataSource aware = proxy(
                    DataSource.class,
                    null,
                    Map.of("getConnection", () -> TRANSACTION.get() != null ? TRANSACTION.get() : database.connect()));
            try (Flakes flakes = on(aware).build()) {
                statement.execute("INSERT INTO post VALUES (" + next(flakes) + ")");
                transaction.rollback();
                assertThat(database.column("SELECT id FROM post")).isEmpty();
                assertThat(database.column("SELECT worker FROM flake_lease WHERE owner_token IS NOT NULL"))
                        .containsExactly("1023");
            } finally {
                TRANSACTION.remove();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void idsFlowToTheBoundInAnOutageAndResumeUnderAnotherNumber(Engine engine) throws Exception {
        AtomicBoolean down = new AtomicBoolean();
        try (TestDatabase database = engine.createDatabase();
                HikariDataSource pool = pool(database, 2)) {
            DataSource flaky = proxy(DataSource.class, null, Map.of("getConnection", () -> {
                if (down.get()) {
                    throw new SQLException("Connection refused", "08001");
                }
                return pool.getConnection();
            }));
            // Behind the database's, so that its bound has passed there as soon as the lease expires.
            TestClock clock = TestClock.at(Instant.now().minusSeconds(60));
            try (Flakes flakes = brief(flaky).clock(clock).build();
                    Flakes rival = on(pool).set("flake.worker-id", "1023")
                            .set("flake.lease.ttl", "1s")
                            .build()) {
                next(flakes);
                down.set(true);
                await(() -> status(flakes).renewalFailure().isPresent());
                clock.advance(Duration.ofMillis(300));
                long last = next(flakes);
                clock.advance(Duration.ofMillis(1));
                assertThatThrownBy(() -> next(flakes)).hasMessageContainingAll("[LEASE_EXPIRED]", "Connection refused");

                assertThat(workerOf(next(rival))).isEqualTo(1023);
                down.set(false);
                await(() -> status(flakes).renewalFailure().isEmpty());
                assertThat(next(flakes)).isGreaterThan(last);
                assertThat(status(flakes).worker()).hasValue(1022);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void renewalsGetThroughAPoolOfOneThatIsBusyWithShortTransactions(Engine engine) throws SQLException {
        Instant start = Instant.now();
        TestClock clock = TestClock.at(start);
        try (TestDatabase database = engine.createDatabase();
                HikariDataSource pool = pool(database, 1);
                Flakes flakes = brief(opaque(pool)).clock(clock).build()) {
            database.execute("CREATE TABLE post (id bigint PRIMARY KEY)");
            pool.setAutoCommit(false);
            flakes.generator(Formats.SNOWFLAKE);
            int rows = 0;
            for (; status(flakes).renewals() < 5; rows++) {
                // Slowed down, so that a stall of the test's machine does not outlast the brief lease.
                clock.set(start.plus(Duration.between(start, Instant.now()).dividedBy(20)));
                try (Connection connection = pool.getConnection();
                        Statement statement = connection.createStatement()) {
                    statement.execute("INSERT INTO post VALUES (" + next(flakes) + ")");
                    connection.commit();
                }
            }
            assertThat(status(flakes).leaseBound().orElseThrow()).isAfter(start.plusMillis(300));
            assertThat(database.column("SELECT count(*) FROM post")).containsExactly(Integer.toString(rows));
        }
    }

    @Test
    void aRenewalThatAnUnknownPoolStarvesIsNamedAndRecovers() throws Exception {
        TestClock clock = TestClock.at(Instant.now().minusSeconds(60));
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                HikariDataSource pool = pool(database, 1);
                Flakes flakes = brief(opaque(pool))
                        .set("flake.clock.max-wait", "100ms")
                        .clock(clock)
                        .build();
                Flakes late =
                        on(opaque(pool)).set("flake.jdbc.timeout", "100ms").build()) {
            next(flakes);
            Connection held = pool.getConnection();
            try (held) {
                clock.advance(Duration.ofSeconds(1));
                assertThatThrownBy(() -> next(flakes)).hasMessageContainingAll("[LEASE_EXPIRED]", "none to spare");
                assertThatThrownBy(() -> next(late)).hasMessageContainingAll("[STORE_UNAVAILABLE]", "none to spare");
            }
            await(() -> status(flakes).problem().isEmpty());
            assertThat(workerOf(next(flakes))).isEqualTo(1023);
        }
    }

    @Test
    void aDatabaseInThisJvmsMemoryNeedsNoLeaseTable() throws SQLException {
        JDBCDataSource database = new JDBCDataSource();
        database.setUrl("jdbc:hsqldb:mem:leases");
        try (Flakes first = on(database).build();
                Flakes second = on(database).build();
                Connection connection = database.getConnection()) {
            assertThat(workerOf(next(first))).isEqualTo(1023);
            assertThat(workerOf(next(second))).isEqualTo(1022);
            first.stop();
            first.start();
            assertThat(workerOf(next(first))).isEqualTo(1023);
            assertThat(connection
                            .getMetaData()
                            .getTables(null, "PUBLIC", "%", null)
                            .next())
                    .isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "jdbc:derby:memory:app, true",
        "jdbc:sqlite::memory:, true",
        "jdbc:sqlite:file:app?mode=memory&cache=shared, true",
        "jdbc:hsqldb:hsql://127.0.0.1/mem:app, false",
        "jdbc:hsqldb:file:app, false",
        "jdbc:derby://127.0.0.1/memory:app, false",
        "jdbc:sqlite:memory.db, false"
    })
    void onlyADatabaseThatNoOtherProcessCanReachCountsAsSuch(String url, boolean isPrivate) {
        assertThat(MemoryLeaseRows.serves(url)).isEqualTo(isPrivate);
    }

    /** It does not tell what it wraps. */
    private static DataSource opaque(DataSource pool) {
        return proxy(DataSource.class, null, Map.of("getConnection", pool::getConnection));
    }

    private static Flakes.Builder on(DataSource dataSource) {
        // In so narrow a range, the highest free number is always taken.
        return Flakes.builder().dataSource(dataSource).set("flake.lease.workers", "1016-1023");
    }

    private static Flakes.Builder brief(DataSource dataSource) {
        return on(dataSource).set("flake.lease.ttl", "300ms");
    }

    /** With a clock of its own, it stands alone as another process would. */
    private static Flakes.Builder fixed(DataSource dataSource) {
        return on(dataSource)
                .clock(TestClock.at(Instant.now()))
                .set("flake.worker-id", "1023")
                .set("flake.lease.acquire-timeout", "50ms");
    }

    private static long next(Flakes flakes) {
        return flakes.generator(Formats.SNOWFLAKE).nextLong();
    }

    private static long workerOf(long id) {
        return (id >> 12) & 1023;
    }

    private static GeneratorStatus status(Flakes flakes) {
        return flakes.status().get(0);
    }

    /** The class's timeout ends a wait in vain. */
    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(10);
        }
    }
}
