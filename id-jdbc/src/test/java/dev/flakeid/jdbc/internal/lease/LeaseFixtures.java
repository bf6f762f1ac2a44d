package dev.flakeid.jdbc.internal.lease;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.jdbc.JdbcStoreProvider;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.testing.TestDatabase;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;

public final class LeaseFixtures {
    private static final Logger LEASE_LOG = Logger.getLogger("dev.flakeid.lease");

    private LeaseFixtures() {}

    /** The tests cause the failures that it warns of. */
    public static void silenceLeaseLog() {
        LEASE_LOG.setLevel(Level.SEVERE);
    }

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

    static Map<String, String> ownConnection(TestDatabase database) {
        return Map.of(
                "flake.jdbc.url", database.url(),
                "flake.jdbc.user", database.user(),
                "flake.jdbc.password", database.password());
    }

    /** The target, but for the methods of these names. */
    static <T> T proxy(Class<T> type, T target, Map<String, Callable<Object>> replaced) {
        InvocationHandler handler = (self, method, arguments) -> {
            try {
                Callable<Object> replacement = replaced.get(method.getName());
                return replacement != null ? replacement.call() : method.invoke(target, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        };
        return type.cast(Proxy.newProxyInstance(LeaseFixtures.class.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
