package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.connection.JdbcSettings;
import dev.flakeid.jdbc.internal.lease.JdbcLeaseStore;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.StoreProvider;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The store {@code jdbc}, which leases workers in a {@link LeaseTable} on PostgreSQL, H2, MariaDB or MySQL. It is found
 * on the class path, and uses the application's database unless {@code flake.jdbc.url} names another.
 */
public final class JdbcStoreProvider implements StoreProvider {
    /** Creates the provider, which has no state. */
    public JdbcStoreProvider() {}

    @Override
    public String name() {
        return "jdbc";
    }

    @Override
    public Set<String> settingKeys() {
        return JdbcSettings.KEYS;
    }

    /**
     * {@inheritDoc}
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if a {@code flake.jdbc.*} setting is malformed, no
     *     driver accepts the URL, or a user or password is given without a URL
     */
    @Override
    public Optional<LeaseStore> openLeaseStore(Settings settings, @Nullable DataSource dataSource) {
        return JdbcLeaseStore.open(settings, LeaseTable.of(settings).name(), dataSource);
    }
}
