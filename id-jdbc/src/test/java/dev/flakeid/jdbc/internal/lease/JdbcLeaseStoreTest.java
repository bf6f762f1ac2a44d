package dev.flakeid.jdbc.internal.lease;

import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.pool;
import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.proxy;
import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.store;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.contract.internal.AtOnce;
import dev.flakeid.jdbc.JdbcStoreProvider;
import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the JDBC store must do beyond the contract. */
@Timeout(60)
class JdbcLeaseStoreTest {
    private static final String LAYOUT = "time:41,worker:10,sequence:12@0/1000000";

    @ParameterizedTest
    @EnumSource
    void manyStoresCreateTheTablesAtOnce(Engine engine) throws Exception {
        try (TestDatabase database = engine.createDatabase();
                HikariDataSource pool = pool(database, 8)) {
            for (int round = 0; round < 4; round++) {
                Map<String, String> settings = Map.of("flake.jdbc.lease-table", "lease" + round);
                assertThat(AtOnce.call(
                                8,
                                i -> lease(store(pool, settings), "owner-" + i).worker()))
                        .doesNotHaveDuplicates();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aUserWhoMayNotCreateTheTablesIsGivenTheStatementsThatHelp(Engine engine) throws SQLException {
        try (TestDatabase database = engine.createDatabase()) {
            String user = "u" + database.name().substring(8, 24);
            database.execute(
                    "CREATE USER " + user + (engine.isMysqlFamily() ? " IDENTIFIED BY" : " PASSWORD") + " 'pw'");
            database.execute("CREATE TABLE post (id bigint)", "GRANT SELECT ON post TO " + user);
            if (engine == Engine.POSTGRESQL) {
                // Before version 15, everyone has this right.
                database.execute("REVOKE CREATE ON SCHEMA public FROM PUBLIC");
            }
            // Only an administrator may repeat H2's settings.
            String url = database.url().replace(";DB_CLOSE_DELAY=-1", "");
            try (LeaseStore store =
                    store(null, Map.of("flake.jdbc.url", url, "flake.jdbc.user", user, "flake.jdbc.password", "pw"))) {
                assertThat(store.exists()).isFalse();
                assertThatThrownBy(() -> lease(store, "a"))
                        .hasMessageContainingAll("[STORE_NOT_PREPARED]", "is missing", "CREATE TABLE IF NOT EXISTS");
                try (Connection connection = database.connect()) {
                    database.execute(LeaseTable.DEFAULT
                            .createSql(SqlDialect.of(connection))
                            .toArray(String[]::new));
                }
                assertThatThrownBy(() -> lease(store, "a"))
                        .hasMessageContaining("[STORE_NOT_PREPARED]")
                        .satisfies(e -> database.execute(e.getMessage()
                                .substring(e.getMessage().indexOf("migrations:\n") + 12)
                                .replace("<the application's user>", user)
                                .split(";\n")));
                assertThat(lease(store, "a").worker()).isEqualTo(1023);
                store.release(LAYOUT, 1023, "a", 0);
                assertThat(lease(store, "b").worker()).isEqualTo(1023);
            } finally {
                database.execute(
                        engine == Engine.POSTGRESQL ? "DROP OWNED BY " + user : "SELECT 1", "DROP USER " + user);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void rowsAndTablesOfOthersAreRefused(Engine engine) {
        try (TestDatabase database = engine.createDatabase();
                HikariDataSource pool = pool(database, 1)) {
            LeaseStore store = store(pool, Map.of());
            lease(store, "a");
            database.execute("UPDATE flake_lease SET format_version = 2", "CREATE TABLE alien (id int)");
            assertThatThrownBy(() -> lease(store, "b")).hasMessageContainingAll("[STORE_INCOMPATIBLE]", "format 2");
            store.release(LAYOUT, 1023, "a", 0);
            assertThat(database.column("SELECT owner_token FROM flake_lease")).containsExactly("a");
            database.execute("UPDATE flake_lease_format SET format_version = 2");
            assertThatThrownBy(() -> store.register("f", LAYOUT)).hasMessageContaining("[STORE_INCOMPATIBLE]");
            assertThatThrownBy(() -> lease(store(pool, Map.of("flake.jdbc.lease-table", "alien")), "a"))
                    .hasMessageContainingAll("[STORE_INCOMPATIBLE]", "not a lease table");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSharedConnectionIsLeftAsItWasAndItsWorkIsNeverCommitted(Engine engine) throws SQLException {
        try (TestDatabase database = engine.createDatabase();
                Connection shared = database.connect();
                Statement statement = shared.createStatement()) {
            Connection unclosable = proxy(Connection.class, shared, Map.of("close", () -> null));
            LeaseStore store =
                    store(proxy(DataSource.class, null, Map.of("getConnection", () -> unclosable)), Map.of());
            statement.execute("CREATE TABLE post (id int)");
            shared.setAutoCommit(false);
            lease(store, "a");
            assertThat(shared.getAutoCommit()).isFalse();
            assertThat(shared.getNetworkTimeout()).isZero();

            statement.execute("INSERT INTO post VALUES (1)");
            assertThatThrownBy(() -> lease(store, "b")).hasMessageContaining("in the middle of a transaction");
            shared.rollback();
            assertThat(database.column("SELECT id FROM post")).isEmpty();
            assertThat(database.column("SELECT owner_token FROM flake_lease")).containsExactly("a");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aLockedRowEndsInATimeoutAndADroppedTableIsMadeAgain(Engine engine) throws SQLException {
        try (TestDatabase database = engine.createDatabase();
                HikariDataSource pool = pool(database, 2)) {
            LeaseStore store = store(pool, Map.of());
            lease(store, "a");
            try (Connection other = database.connect();
                    Statement statement = other.createStatement()) {
                other.setAutoCommit(false);
                statement.execute("UPDATE flake_lease SET revision = revision + 1");
                assertThatThrownBy(() -> claim(store(pool, Map.of("flake.jdbc.timeout", "200ms")), "a"))
                        .hasMessageContainingAll("[STORE_UNAVAILABLE]", "flake.jdbc.timeout");
                other.commit();
            }
            database.execute("DROP TABLE flake_lease");
            store.release(LAYOUT, 1023, "a", 0);
            assertThat(claim(store, "b")).isPresent();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void theTableStaysInItsSchemaWhenAConnectionMoves(Engine engine) throws SQLException {
        try (TestDatabase database = engine.createDatabase();
                Connection shared = database.connect()) {
            Connection unclosable = proxy(Connection.class, shared, Map.of("close", () -> null));
            DataSource source = proxy(DataSource.class, null, Map.of("getConnection", () -> unclosable));
            LeaseStore store = store(source, Map.of());
            lease(store, "a");
            database.execute("CREATE SCHEMA \"Ten ant\"");
            shared.setSchema("Ten ant");
            assertThat(lease(store, "b").worker()).isEqualTo(1022);

            lease(store(source, Map.of("flake.jdbc.lease-table", "\"Ten ant\".\"it's.Mine\"")), "c");
            assertThat(database.column("SELECT owner_token FROM \"Ten ant\".\"it's.Mine\""))
                    .containsExactly("c");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MySQL",
                "Oracle",
                "MSSQLServer",
                "PostgreSQL;DATABASE_TO_LOWER=TRUE",
                "DB2;IGNORECASE=TRUE",
                "REGULAR;DATABASE_TO_UPPER=FALSE"
            })
    void h2WorksInItsCompatibilityModes(String mode) {
        try (LeaseStore store = store(null, Map.of("flake.jdbc.url", "jdbc:h2:mem:modes;MODE=" + mode))) {
            assertThat(store.exists()).isFalse();
            assertThat(lease(store, "a").worker()).isEqualTo(1023);
            assertThat(lease(store, "A").worker()).isEqualTo(1022);
            store.release(LAYOUT, 1023, "a", 5);
            assertThat(lease(store, "b")).isEqualTo(new Grant(1023, 5));
        }
    }

    @Test
    void aConnectionOfItsOwnIsReplacedWhenItBreaks() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                LeaseStore store = store(null, LeaseFixtures.ownConnection(database))) {
            Grant first = lease(store, "a");
            assertThat(database.column("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
                            + " WHERE datname = current_database() AND pid <> pg_backend_pid()"))
                    .contains("t");
            assertThat(claim(store, "a")).contains(first);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mariadb"})
    void aServerThatNeverAnswersEndsInATimeout(String driver) throws Exception {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getAllByName("127.0.0.1")[0]);
                LeaseStore store = store(
                        null,
                        Map.of(
                                "flake.jdbc.url",
                                "jdbc:" + driver + "://127.0.0.1:" + silent.getLocalPort() + "/app?password=secret",
                                "flake.jdbc.timeout",
                                "200ms"))) {
            assertThatThrownBy(store::exists)
                    .hasMessageContainingAll("[STORE_UNAVAILABLE]", "no connection within 200 ms")
                    .hasMessageNotContaining("secret");
        }
    }

    @Test
    void anotherDatabaseHasNoLeasesAndSaysWhatToDo() {
        DatabaseMetaData oracle = proxy(
                DatabaseMetaData.class,
                null,
                Map.of(
                        "getDatabaseProductName",
                        () -> "Oracle",
                        "getDatabaseProductVersion",
                        () -> "23",
                        "getURL",
                        () -> "jdbc:oracle:thin:@127.0.0.1"));
        Connection connection = proxy(Connection.class, null, Map.of("getMetaData", () -> oracle, "close", () -> null));
        LeaseStore store = store(proxy(DataSource.class, null, Map.of("getConnection", () -> connection)), Map.of());
        assertThat(store.exists()).isFalse();
        assertThatThrownBy(() -> lease(store, "a"))
                .hasMessageContainingAll("[UNSUPPORTED_DATABASE]", "Oracle", "flake.worker-id", "redis");
    }

    @Test
    void badSettingsAreNamed() {
        assertThat(new JdbcStoreProvider().openLeaseStore(Settings.of(Map.of()), null))
                .isEmpty();
        for (String table : new String[] {"", "a b", "a.b.c", "a;b", "\"\"", "x".repeat(57)}) {
            assertThatThrownBy(() -> store(null, Map.of("flake.jdbc.lease-table", table)))
                    .hasMessageContaining("[INVALID_SETTING] flake.jdbc.lease-table");
        }
        assertThatThrownBy(() -> store(null, Map.of("flake.jdbc.timeout", "0"))).hasMessageContaining("1ms to 1h");
        assertThatThrownBy(() -> store(null, Map.of("flake.jdbc.user", "app")))
                .hasMessageContaining("Set flake.jdbc.url");
        assertThatThrownBy(() -> store(null, Map.of("flake.jdbc.url", "jdbc:none:?password=secret")))
                .hasMessageContaining("No JDBC driver")
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:mariadb://app:hunter2@127.0.0.1/app",
                "jdbc:mariadb:sequential://me@home:hunter2/?x@127.0.0.1:1/app",
                "jdbc:postgresql://app:1hunter2@127.0.0.1:1/app",
                "jdbc:mariadb://127.0.0.1:1;password=hunter2",
                "jdbc:mariadb:app?password=hunter2",
                "jdbc:h2:relative;PASSWORD=hunter2",
                "jdbc:h2:mem:app;PASSWORD=hunter2;broken"
            })
    void aPasswordInAUrlThatCannotBeReadIsInNoError(String url) {
        StringWriter trace = new StringWriter();
        catchThrowable(() -> store(null, Map.of("flake.jdbc.url", url)).exists())
                .printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).contains("FlakeException").doesNotContain("hunter2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1:1", "127.0.0.1:1/app/more"})
    void theDriverLogsAMalformedUrlWithoutItsPassword(String address) {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(log, new SimpleFormatter());
        Logger driverLog = Logger.getLogger("org.postgresql");
        driverLog.addHandler(handler);
        try {
            assertThatThrownBy(() ->
                            store(null, Map.of("flake.jdbc.url", "jdbc:postgresql://" + address + "?password=hunter2")))
                    .hasMessageContaining("[INVALID_SETTING]");
        } finally {
            driverLog.removeHandler(handler);
            handler.close();
        }
        assertThat(log.toString(StandardCharsets.UTF_8)).contains(address).doesNotContain("hunter2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1:1/app?user=me@home", "127.0.0.1/a:b@c", "[::1]:1/app?password=a:b@c"})
    void anAtSignAfterTheHostIsNoLogin(String rest) {
        assertThat(store(null, Map.of("flake.jdbc.url", "jdbc:postgresql://" + rest)))
                .isNotNull();
    }

    private static Grant lease(LeaseStore store, String owner) {
        store.register("f", LAYOUT);
        return claim(store, owner).orElseThrow();
    }

    private static Optional<Grant> claim(LeaseStore store, String owner) {
        Duration minute = Duration.ofMinutes(1);
        return store.claim(new Claim(LAYOUT, 1012, 1023, owner, System.currentTimeMillis() + 60_000, minute, minute));
    }
}
