package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.StoreProvider;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The store {@code jdbc}, which leases workers in a {@link LeaseTable} on PostgreSQL, H2 or MariaDB. It is found on the
 * class path, and uses the application's data source unless {@code flake.jdbc.url} gives it a connection of its own.
 */
public final class JdbcStoreProvider implements StoreProvider {
    static final String URL = "flake.jdbc.url";
    static final String TIMEOUT = "flake.jdbc.timeout";
    static final String USER = "flake.jdbc.user";
    static final String PASSWORD = "flake.jdbc.password";

    /** Creates the provider, which has no state. */
    public JdbcStoreProvider() {}

    @Override
    public String name() {
        return "jdbc";
    }

    @Override
    public Set<String> settingKeys() {
        return Set.of(URL, USER, PASSWORD, TIMEOUT, LeaseTable.KEY);
    }

    @Override
    public Optional<LeaseStore> openLeaseStore(Settings settings, @Nullable DataSource dataSource) {
        LeaseTable table = LeaseTable.of(settings);
        Duration timeout = settings.duration(TIMEOUT).orElse(Duration.ofSeconds(10));
        if (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofHours(1)) > 0) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING, TIMEOUT + " is " + timeout + ", but it must be from 1ms to 1h");
        }
        return connections(settings, dataSource, timeout)
                .map(source -> new JdbcLeaseStore(new StoreCalls(source, timeout), table));
    }

    private static Optional<ConnectionSource> connections(
            Settings settings, @Nullable DataSource dataSource, Duration timeout) {
        Optional<String> url = settings.text(URL);
        Optional<String> user = settings.text(USER);
        Optional<String> password = settings.text(PASSWORD);
        if (url.isPresent()) {
            return Optional.of(new OwnConnection(url.get().strip(), user, password, timeout));
        }
        if (user.isPresent() || password.isPresent()) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    USER + " and " + PASSWORD + " apply only to a connection of the store's own. Set " + URL
                            + " too, or remove them to use the application's data source");
        }
        return dataSource == null ? Optional.empty() : Optional.of(dataSource::getConnection);
    }
}
