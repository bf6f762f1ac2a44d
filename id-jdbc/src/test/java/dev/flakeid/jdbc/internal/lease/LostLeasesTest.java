package dev.flakeid.jdbc.internal.lease;

import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.store;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A table that is restored, emptied or damaged. The fault run promotes real standbys. */
@Timeout(60)
class LostLeasesTest {
    private static final String LAYOUT = "time:41,worker:10,sequence:12@0/1000000";
    private static final Duration TTL = Duration.ofMinutes(1);

    @ParameterizedTest
    @EnumSource(names = "H2", mode = EnumSource.Mode.EXCLUDE)
    void afterARestoreANewHolderStartsAboveEveryLostBound(Engine engine) throws Exception {
        try (TestDatabase database = engine.createDatabase();
                LogCapture log = LogCapture.of("dev.flakeid.lease")) {
            lease(open(database), "earlier", 1);
            database.execute("CREATE TABLE dump AS SELECT * FROM flake_lease");
            Claim lost = claim("lost", 2, 2, TTL.multipliedBy(5));
            open(database).claim(lost);
            if (engine != Engine.POSTGRESQL) {
                // A table's time of creation is kept in seconds.
                Thread.sleep(1000);
            }
            database.execute("DROP TABLE flake_lease", createSql(database).get(0));
            database.execute("INSERT INTO flake_lease SELECT * FROM dump");

            assertThat(lease(open(database), "next", 2).inheritedMillis()).isGreaterThan(lost.boundMillis());
            assertThat(log.warnings())
                    .filteredOn(text -> text.contains("restored"))
                    .hasSize(1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aHolderWhoseRowWentBackGoesOnAndWarnsTheOthers(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            LeaseStore earlier = open(database);
            lease(earlier, "earlier", 1);
            database.execute("CREATE TABLE dump AS SELECT * FROM flake_lease");
            earlier.release(LAYOUT, 1, "earlier", 5);
            LeaseStore holder = open(database);
            Grant first = lease(holder, "holder", 1);
            database.execute("DELETE FROM flake_lease", "INSERT INTO flake_lease SELECT * FROM dump");

            assertThat(lease(holder, "holder", 1)).isEqualTo(first).isEqualTo(new Grant(1, 5));
            assertThat(database.column("SELECT owner_token FROM flake_lease")).containsExactly("holder");
            try (LogCapture log = LogCapture.of("dev.flakeid.lease")) {
                assertThat(lease(open(database), "next", 2).inheritedMillis())
                        .isGreaterThan(System.currentTimeMillis());
                assertThat(log.warnings()).anyMatch(text -> text.contains("has just had a failover or a restore"));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aTestThatEmptiesEveryTableHoldsNobodyUp(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            LeaseStore one = open(database);
            LeaseStore other = open(database);
            lease(one, "one", 1);
            lease(other, "other", 2);
            database.execute("TRUNCATE TABLE flake_lease", "TRUNCATE TABLE flake_lease_format");

            assertThat(lease(one, "one", 1)).isEqualTo(new Grant(1, 0));
            assertThat(lease(other, "other", 2)).isEqualTo(new Grant(2, 0));
            assertThat(lease(open(database), "next", 3)).isEqualTo(new Grant(3, 0));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRenewalLeavesADroppedTableToTheRestoreWhileItHasTime(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            LeaseStore holder = open(database);
            Grant first = lease(holder, "holder", 1);
            database.execute("DROP TABLE flake_lease", "DROP TABLE flake_lease_format");

            assertThatThrownBy(() -> holder.claim(claim("holder", 1, 1, TTL)))
                    .hasMessageContainingAll("[STORE_UNAVAILABLE]", "has gone");
            assertThat(holder.exists()).isFalse();
            assertThat(holder.claim(claim("holder", 1, 1, Duration.ofNanos(3)))).contains(first);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aTableWithoutItsKeyIsRefusedWithTheWayToMendIt(Engine engine) throws SQLException {
        try (TestDatabase database = engine.createDatabase()) {
            database.execute(createSql(database).get(0).replace(",\n    PRIMARY KEY (layout, worker)", ""));
            assertThatThrownBy(() -> lease(open(database), "a", 1))
                    .hasMessageContainingAll("[STORE_NOT_PREPARED]", "no unique key on (layout, worker)")
                    .hasMessageNotContaining("doubled");
            assertThat(database.column("SELECT worker FROM flake_lease")).isEmpty();

            String row = "INSERT INTO flake_lease VALUES ('" + LAYOUT + "', 1, 1, 1, NULL, 0, %d, 0)";
            database.execute(row.formatted(7), row.formatted(8));
            assertThatThrownBy(() -> lease(open(database), "a", 1))
                    .hasMessageContainingAll("has doubled rows", "highest bound_ms")
                    .satisfies(e -> database.execute(
                            "DELETE FROM flake_lease WHERE bound_ms = 7",
                            e.getMessage().substring(e.getMessage().indexOf("ALTER"))));
            assertThat(lease(open(database), "a", 1)).isEqualTo(new Grant(1, 8));
        }
    }

    @Test
    void aHolderGoesOnWithoutWritingUntilTheRestoreHasBuiltTheKey() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            LeaseStore holder = open(database);
            Grant first = lease(holder, "holder", 1);
            database.execute(
                    "CREATE TABLE restored (LIKE flake_lease)",
                    "DROP TABLE flake_lease",
                    "ALTER TABLE restored RENAME TO flake_lease");

            Claim unwritten = claim("holder", 1, 1, TTL);
            assertThat(holder.claim(unwritten)).contains(first);
            assertThatThrownBy(() -> lease(open(database), "next", 1)).hasMessageContaining("no unique key");
            assertThat(database.column("SELECT worker FROM flake_lease")).isEmpty();

            database.execute("ALTER TABLE flake_lease ADD PRIMARY KEY (layout, worker)");
            assertThat(lease(open(database), "next", 1).inheritedMillis()).isGreaterThan(unwritten.boundMillis());
        }
    }

    @Test
    void aKeyThatIsDroppedUnderARunningStoreStopsItsInserts() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            LeaseStore store = open(database);
            lease(store, "a", 1);
            database.execute("ALTER TABLE flake_lease DROP CONSTRAINT flake_lease_pkey");
            assertThatThrownBy(() -> lease(store, "b", 2)).hasMessageContaining("no unique key");
            database.execute("INSERT INTO flake_lease SELECT * FROM flake_lease");
            assertThatThrownBy(() -> lease(store, "a", 1)).hasMessageContaining("has doubled rows");
        }
    }

    @Test
    void startsSpreadOverTheTopOfTheRange() {
        try (TestDatabase database = Engine.H2.createDatabase()) {
            LeaseStore store = open(database);
            List<Long> workers = IntStream.range(0, 40)
                    .mapToObj(start -> {
                        long worker = store.claim(claim("start-" + start, 0, 1023, TTL))
                                .orElseThrow()
                                .worker();
                        store.release(LAYOUT, worker, "start-" + start, 0);
                        return worker;
                    })
                    .distinct()
                    .toList();
            assertThat(workers).hasSizeGreaterThan(10).allMatch(worker -> worker >= 896);
        }
    }

    private static LeaseStore open(TestDatabase database) {
        return store(database.dataSource(), Map.of());
    }

    private static List<String> createSql(TestDatabase database) throws SQLException {
        try (Connection connection = database.connect()) {
            return LeaseTable.DEFAULT.createSql(SqlDialect.of(connection));
        }
    }

    private static Grant lease(LeaseStore store, String owner, long worker) {
        store.register("f", LAYOUT);
        return store.claim(claim(owner, worker, worker, TTL)).orElseThrow();
    }

    private static Claim claim(String owner, long first, long last, Duration ttl) {
        return new Claim(
                LAYOUT, first, last, owner, System.currentTimeMillis() + ttl.toMillis(), ttl, Duration.ofSeconds(5));
    }
}
