package dev.flakeid.jdbc.internal.lease;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.contract.LeaseStoreContract;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;

/** The contract on each database: with the pool's defaults, and with the settings that are least like them. */
class JdbcLeaseStoreContractTest {
    @Nested
    class H2 extends OnDatabase {
        H2() {
            super(Engine.H2, null, null);
        }
    }

    @Nested
    class H2Serializable extends OnDatabase {
        H2Serializable() {
            super(Engine.H2, "TRANSACTION_SERIALIZABLE", "SET TIME ZONE '+13:00'");
        }
    }

    @Nested
    class Postgresql extends OnDatabase {
        Postgresql() {
            super(Engine.POSTGRESQL, null, null);
        }
    }

    @Nested
    class PostgresqlSerializable extends OnDatabase {
        PostgresqlSerializable() {
            super(Engine.POSTGRESQL, "TRANSACTION_SERIALIZABLE", "SET TIME ZONE -11; SET synchronous_commit = off");
        }
    }

    @Nested
    class Mariadb extends OnDatabase {
        Mariadb() {
            super(Engine.MARIADB, null, null);
        }
    }

    @Nested
    class MariadbReadUncommitted extends OnDatabase {
        MariadbReadUncommitted() {
            super(Engine.MARIADB, "TRANSACTION_READ_UNCOMMITTED", "SET time_zone = '+12:00'");
        }
    }

    @Nested
    class Mysql extends OnDatabase {
        Mysql() {
            super(Engine.MYSQL, null, null);
        }
    }

    @Nested
    class MysqlSerializableThroughMariadbDriver extends OnDatabase {
        MysqlSerializableThroughMariadbDriver() {
            super(
                    Engine.MYSQL,
                    "TRANSACTION_SERIALIZABLE",
                    "SET time_zone = '+12:00'",
                    TestDatabase::urlWithoutMysqlDriver);
        }
    }

    abstract static class OnDatabase extends LeaseStoreContract {
        private static TestDatabase database;
        private static HikariDataSource pool;

        private LeaseStore store;

        OnDatabase(Engine engine, String isolation, String sessionSql) {
            this(engine, isolation, sessionSql, TestDatabase::url);
        }

        OnDatabase(Engine engine, String isolation, String sessionSql, Function<TestDatabase, String> url) {
            if (database == null) {
                createDatabase(engine, isolation, sessionSql, url);
            }
        }

        @BeforeEach
        void openStore() {
            store = LeaseFixtures.store(pool, Map.of("flake.jdbc.timeout", "2m"));
        }

        /** The tests of one subclass share it. */
        private static void createDatabase(
                Engine engine, String isolation, String sessionSql, Function<TestDatabase, String> url) {
            database = engine.createDatabase();
            pool = new HikariDataSource();
            pool.setJdbcUrl(url.apply(database));
            pool.setUsername(database.user());
            pool.setPassword(database.password());
            pool.setMaximumPoolSize(4);
            pool.setConnectionTimeout(120_000);
            pool.setAutoCommit(isolation == null);
            pool.setTransactionIsolation(isolation);
            pool.setConnectionInitSql(sessionSql);
        }

        @AfterAll
        static void dropDatabase() {
            if (database != null) {
                pool.close();
                database.close();
                database = null;
            }
        }

        @Override
        protected LeaseStore store() {
            return store;
        }

        @Override
        protected LeaseStore openEmptyStore() {
            return LeaseFixtures.store(pool, Map.of("flake.jdbc.lease-table", "Other_Lease"));
        }
    }
}
