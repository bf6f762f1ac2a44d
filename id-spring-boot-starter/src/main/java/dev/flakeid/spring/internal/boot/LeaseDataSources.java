package dev.flakeid.spring.internal.boot;

import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;

/**
 * A lease must be written to one database, whichever thread asks, and be beyond the reach of that thread's transaction.
 * Some of Spring's data sources break one or the other.
 */
public final class LeaseDataSources {
    private LeaseDataSources() {}

    /** Returns the data source beneath any such wrappers, or null if there is none that is fit for leases. */
    public static @Nullable DataSource independent(@Nullable DataSource source) {
        if (source == null) {
            return null;
        }
        // First, because a router answers any other question from the current thread's target.
        AbstractRoutingDataSource router = unwrap(source, AbstractRoutingDataSource.class);
        if (router != null) {
            return independent(router.getResolvedDefaultDataSource());
        }
        TransactionAwareDataSourceProxy proxy = unwrap(source, TransactionAwareDataSourceProxy.class);
        if (proxy != null) {
            return independent(proxy.getTargetDataSource());
        }
        return unwrap(source, SingleConnectionDataSource.class) == null ? source : null;
    }

    private static <T> @Nullable T unwrap(DataSource source, Class<T> type) {
        try {
            return source.isWrapperFor(type) ? source.unwrap(type) : null;
        } catch (SQLException | UnsupportedOperationException e) {
            // Spring's own wrappers always answer.
            return null;
        }
    }
}
