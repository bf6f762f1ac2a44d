package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The {@code flake.jdbc.*} settings, and the lease store that they describe. */
public final class JdbcSettings {
    public static final String LEASE_TABLE = "flake.jdbc.lease-table";

    static final String URL = "flake.jdbc.url";
    static final String TIMEOUT = "flake.jdbc.timeout";
    static final String USER = "flake.jdbc.user";
    static final String PASSWORD = "flake.jdbc.password";

    public static final Set<String> KEYS = Set.of(URL, USER, PASSWORD, TIMEOUT, LEASE_TABLE);

    private JdbcSettings() {}

    /** Empty if there is neither a URL nor a data source. */
    public static Optional<LeaseStore> openLeaseStore(
            Settings settings, LeaseTableName table, @Nullable DataSource dataSource) {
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
