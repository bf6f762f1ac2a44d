package dev.flakeid.jdbc.internal.lease;

import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.proxy;
import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.store;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.CrashablePostgresql;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestDatabase;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Servers that may not keep what they have committed. */
@Timeout(60)
class DurabilityTest {
    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs POSIX signals")
    void aLeaseWaitsForTheStandbyWhereOthersDoNotAndFailsIfThatIsCancelled(@TempDir Path folder) throws Exception {
        try (CrashablePostgresql server = new CrashablePostgresql(folder.resolve("data"));
                TestDatabase database = TestDatabase.onPostgresql(
                        URI.create(server.url().substring("jdbc:".length())).getPort())) {
            LeaseStore store = store(database.dataSource(), Map.of());
            lease(store);
            database.execute(
                    "ALTER DATABASE " + database.name() + " SET synchronous_commit = local",
                    "ALTER DATABASE " + database.name() + " SET client_min_messages = error",
                    "ALTER SYSTEM SET synchronous_standby_names = 'absent'",
                    "SELECT pg_reload_conf()");
            String cancel = "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'";
            CompletableFuture<Grant> renewal = CompletableFuture.supplyAsync(() -> lease(store));
            while (database.column(cancel).isEmpty()) {
                if (renewal.isDone()) {
                    // The server had not read its new settings yet.
                    renewal = renewal.thenApplyAsync(granted -> lease(store));
                }
            }
            assertThatThrownBy(renewal::join).hasMessageContainingAll("[STORE_UNAVAILABLE]", "reached the standby");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "POSTGRESQL, ALTER TABLE flake_lease SET UNLOGGED, the table is unlogged",
        "MARIADB, ALTER TABLE flake_lease ENGINE = MEMORY, the table's engine is MEMORY",
        "MYSQL, ALTER TABLE flake_lease ENGINE = MEMORY, the table's engine is MEMORY"
    })
    void aTableThatACrashEmptiesIsNamedOnce(Engine engine, String change, String warning) {
        try (TestDatabase database = engine.createDatabase();
                LogCapture log = LogCapture.of("dev.flakeid.lease")) {
            lease(store(database.dataSource(), Map.of()));
            assertThat(log.warnings()).noneMatch(text -> text.contains(warning));
            database.execute(change);
            LeaseStore store = store(database.dataSource(), Map.of());
            lease(store);
            lease(store);
            assertThat(log.warnings())
                    .filteredOn(text -> text.contains(warning))
                    .hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "POSTGRESQL, SELECT current_setting('fsync') = 'off', fsync is off",
        "MARIADB, SELECT @@innodb_flush_log_at_trx_commit = 2, innodb_flush_log_at_trx_commit is 2",
        "MARIADB, SELECT @@log_bin AND @@sync_binlog <> 1, the binary log is on and sync_binlog is",
        "MYSQL, SELECT @@innodb_flush_log_at_trx_commit = 2, innodb_flush_log_at_trx_commit is 2",
        "MYSQL, SELECT @@log_bin AND @@sync_binlog <> 1, the binary log is on and sync_binlog is"
    })
    void aServerThatDoesNotFlushIsNamed(Engine engine, String isUnsafe, String warning) {
        try (TestDatabase database = engine.createDatabase();
                LogCapture log = LogCapture.of("dev.flakeid.lease")) {
            lease(store(database.dataSource(), Map.of()));
            assertThat(log.warnings().stream().anyMatch(text -> text.contains(warning)))
                    .isEqualTo(database.column(isUnsafe).get(0).matches("t|1"));
        }
    }

    @Test
    void aServerThatOnlyCallsItselfPostgresqlIsNamedAndStillLeases() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                LogCapture log = LogCapture.of("dev.flakeid.lease")) {
            database.execute(
                    "CREATE FUNCTION version() RETURNS text LANGUAGE sql RETURN 'CockroachDB CCL v25.2.0'",
                    "CREATE FUNCTION pg_control_system() RETURNS TABLE (other int) LANGUAGE sql AS 'SELECT 1'",
                    "ALTER DATABASE " + database.name() + " SET search_path = public, pg_catalog");
            assertThat(lease(store(database.dataSource(), Map.of()))).isEqualTo(new Grant(1, 0));
            assertThat(log.warnings())
                    .anyMatch(text -> text.contains("calls itself PostgreSQL but is CockroachDB"))
                    .anyMatch(text -> text.contains("a failover may go unnoticed"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "8.4.2, MYSQL",
        "9.6.0-commercial, MYSQL",
        "5.5.5-10.11.6-MariaDB, MARIADB",
        "5.7.44,",
        "8.0.11-TiDB-v8.5.0,",
        "8.0.40-Vitess,"
    })
    void aServerThatOnlyCallsItselfMysqlIsNotTakenForIt(String version, SqlDialect expected) throws SQLException {
        DatabaseMetaData server = proxy(
                DatabaseMetaData.class,
                null,
                Map.of(
                        "getDatabaseProductName", () -> "MySQL",
                        "getDatabaseProductVersion", () -> version,
                        "getDatabaseMajorVersion", () -> Integer.parseInt(version.substring(0, 1))));
        assertThat(SqlDialect.find(proxy(Connection.class, null, Map.of("getMetaData", () -> server)))
                        .orElse(null))
                .isEqualTo(expected);
    }

    private static Grant lease(LeaseStore store) {
        store.register("f", "layout");
        return store.claim(new Claim("layout", 1, 1, "a", 0, Duration.ofMinutes(1), Duration.ZERO))
                .orElseThrow();
    }
}
