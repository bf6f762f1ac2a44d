package dev.flakeid.jdbc;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.testing.TestDatabase;
import java.util.Map;
import javax.sql.DataSource;

final class LeaseFixtures {
    private LeaseFixtures() {}

    /** A pool that can be configured until its first use. */
    static HikariDataSource pool(TestDatabase database, int size) {
        HikariDataSource pool = new HikariDataSource();
        pool.setDataSource(database.dataSource());
        pool.setMaximumPoolSize(size);
        return pool;
    }

    static LeaseStore store(DataSource dataSource, Map<String, String> settings) {
        return new JdbcStoreProvider()
                .openLeaseStore(Settings.of(settings), dataSource)
                .orElseThrow();
    }
}
