package dev.flakeid.jdbc.internal.lease;

import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.proxy;
import static dev.flakeid.jdbc.internal.lease.LeaseFixtures.store;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.api.security.NamePrincipal;
import io.agroal.api.security.SimplePassword;
import java.net.URL;
import java.net.URLClassLoader;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.apache.commons.dbcp2.BasicDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A lease does not wait for the connections of those who wait for it. */
@Timeout(60)
class OwnConnectionTest {
    private static final String IN_SCHEMA = "SET search_path = app";

    /** Each has one connection, whose initial SQL picks the schema. */
    enum Pool {
        HIKARI,
        HIKARI_OVER_A_DATA_SOURCE,
        WRAPPED_HIKARI,
        DBCP,
        TOMCAT,
        AGROAL;

        DataSource open(TestDatabase database) throws SQLException {
            return switch (this) {
                case HIKARI, WRAPPED_HIKARI, HIKARI_OVER_A_DATA_SOURCE -> {
                    HikariDataSource pool = hikari(database);
                    pool.setConnectionInitSql(IN_SCHEMA);
                    pool.setDataSource(this == HIKARI_OVER_A_DATA_SOURCE ? database.dataSource() : null);
                    yield this == WRAPPED_HIKARI ? proxy(DataSource.class, pool, Map.of()) : pool;
                }
                case DBCP -> {
                    BasicDataSource pool = new BasicDataSource();
                    pool.setUrl(database.url());
                    pool.setUsername(database.user());
                    pool.setPassword(database.password());
                    pool.setMaxTotal(1);
                    pool.setConnectionInitSqls(List.of(IN_SCHEMA));
                    yield pool;
                }
                case TOMCAT -> {
                    var pool = new org.apache.tomcat.jdbc.pool.DataSource();
                    pool.setDriverClassName("org.postgresql.Driver");
                    pool.setUrl(database.url());
                    pool.setUsername(database.user());
                    pool.setPassword(database.password());
                    pool.setInitialSize(1);
                    pool.setMaxActive(1);
                    pool.setInitSQL(IN_SCHEMA);
                    yield pool;
                }
                case AGROAL ->
                    AgroalDataSource.from(new AgroalDataSourceConfigurationSupplier()
                            .connectionPoolConfiguration(pool -> pool.maxSize(1)
                                    .connectionFactoryConfiguration(factory -> factory.jdbcUrl(database.url())
                                            .principal(new NamePrincipal(database.user()))
                                            .credential(new SimplePassword(database.password()))
                                            .initialSql(IN_SCHEMA))));
            };
        }

        void close(DataSource pool) throws Exception {
            if (pool instanceof org.apache.tomcat.jdbc.pool.DataSource tomcat) {
                tomcat.close();
            } else {
                (this == WRAPPED_HIKARI ? pool.unwrap(HikariDataSource.class) : (AutoCloseable) pool).close();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRenewalNeedsNoConnectionOfThePool(Pool kind) throws Exception {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            database.execute("CREATE SCHEMA app");
            DataSource pool = kind.open(database);
            try (LeaseStore store = store(pool, Map.of())) {
                Grant first = lease(store);
                try (Connection only = pool.getConnection()) {
                    assertThat(only.getSchema()).isEqualTo("app");
                    assertThat(claim(store)).contains(first);
                }
                assertThat(database.column("SELECT revision FROM app.flake_lease"))
                        .containsExactly("2");
            } finally {
                kind.close(pool);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void norDoesTheFirstLease(Engine engine) throws SQLException {
        try (TestDatabase database = engine.createDatabase();
                HikariDataSource pool = hikari(database);
                LeaseStore store = store(pool, Map.of());
                Connection only = pool.getConnection()) {
            only.setAutoCommit(false);
            assertThat(lease(store).worker()).isEqualTo(1);
        }
    }

    @Test
    void aWrapperThatPicksTheSchemaKeepsItsLeaseTable() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                HikariDataSource pool = hikari(database)) {
            database.execute("CREATE SCHEMA app");
            DataSource wrapper = proxy(DataSource.class, pool, Map.of("getConnection", () -> {
                Connection connection = pool.getConnection();
                connection.setSchema("app");
                return connection;
            }));
            try (LeaseStore store = store(wrapper, Map.of())) {
                assertThat(store.exists()).isFalse();
                lease(store);
            }
            assertThat(database.column("SELECT schemaname FROM pg_tables WHERE tablename = 'flake_lease'"))
                    .containsExactly("app");
        }
    }

    @Test
    void aRotatedPasswordIsReadFromThePool() throws SQLException {
        try (TestDatabase database = Engine.MARIADB.createDatabase();
                HikariDataSource pool = hikari(database)) {
            String user = "u" + database.name().substring(8, 24);
            database.execute("CREATE USER " + user + " IDENTIFIED BY 'old'", "GRANT ALL ON * TO " + user);
            pool.setUsername(user);
            pool.setPassword("old");
            try (LeaseStore store = store(pool, Map.of())) {
                Grant first = lease(store);
                List<String> sessions =
                        database.column("SELECT id FROM information_schema.processlist WHERE user = ?", user);
                try (Connection only = pool.getConnection()) {
                    database.execute("ALTER USER " + user + " IDENTIFIED BY 'new'", "KILL " + sessions.get(0));
                    pool.getHikariConfigMXBean().setPassword("new");
                    assertThat(claim(store)).contains(first);
                    assertThat(only.isValid(1)).isTrue();
                }
            } finally {
                database.execute("DROP USER " + user);
            }
        }
    }

    @Test
    void aConnectionThatFailedIsNotUsedAgain() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                LeaseStore store = store(null, LeaseFixtures.ownConnection(database))) {
            String alter = "ALTER DATABASE " + database.name() + " SET default_transaction_read_only = ";
            database.execute(alter + "on");
            assertThatThrownBy(() -> lease(store)).hasMessageContainingAll("[STORE_UNAVAILABLE]", "read-only");
            database.execute("SET default_transaction_read_only = off", alter + "off");
            assertThat(lease(store).worker()).isEqualTo(1);
        }
    }

    @Test
    void aRetryKeepsItsPlaceInTheQueueOfAnUnknownPool() {
        CountDownLatch retried = new CountDownLatch(2);
        CountDownLatch finished = new CountDownLatch(1);
        AtomicInteger requests = new AtomicInteger();
        try (TestDatabase database = Engine.H2.createDatabase()) {
            DataSource queue = proxy(DataSource.class, null, Map.of("getConnection", () -> {
                boolean isFirst = requests.getAndIncrement() == 0;
                retried.countDown();
                (isFirst ? retried : finished).await();
                return database.connect();
            }));
            LeaseStore store = store(queue, Map.of("flake.jdbc.timeout", "1s"));
            assertThatThrownBy(store::exists).hasMessageContaining("got no connection");
            assertThat(store.exists()).isFalse();
            finished.countDown();
        }
    }

    @Test
    void theStoresThreadsHaveTheCallersClassLoader() throws Exception {
        AtomicReference<ClassLoader> seen = new AtomicReference<>();
        try (TestDatabase database = Engine.H2.createDatabase();
                URLClassLoader child = new URLClassLoader(new URL[0], getClass().getClassLoader())) {
            DataSource source = proxy(DataSource.class, null, Map.of("getConnection", () -> {
                seen.set(Thread.currentThread().getContextClassLoader());
                return database.connect();
            }));
            CompletableFuture.supplyAsync(store(source, Map.of())::exists, task -> {
                        Thread thread = new Thread(task);
                        thread.setContextClassLoader(child);
                        thread.start();
                    })
                    .get();
            assertThat(seen).hasValue(child);
        }
    }

    private static HikariDataSource hikari(TestDatabase database) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(database.url());
        pool.setUsername(database.user());
        pool.setPassword(database.password());
        pool.setMaximumPoolSize(1);
        return pool;
    }

    private static Grant lease(LeaseStore store) {
        store.register("f", "layout");
        return claim(store).orElseThrow();
    }

    private static Optional<Grant> claim(LeaseStore store) {
        return store.claim(new Claim("layout", 1, 1, "a", 0, Duration.ofMinutes(1), Duration.ZERO));
    }
}
