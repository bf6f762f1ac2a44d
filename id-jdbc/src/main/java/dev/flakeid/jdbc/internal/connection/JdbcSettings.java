package dev.flakeid.jdbc.internal.connection;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.connection.StoreCalls.Work;
import dev.flakeid.spi.Settings;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The {@code flake.jdbc.*} settings, and the way to the database that they describe. */
public final class JdbcSettings {
    public static final String LEASE_TABLE = "flake.jdbc.lease-table";

    static final String URL = "flake.jdbc.url";
    static final String TIMEOUT = "flake.jdbc.timeout";
    static final String USER = "flake.jdbc.user";
    static final String PASSWORD = "flake.jdbc.password";
    static final Duration USUAL_TIMEOUT = Duration.ofSeconds(10);

    public static final Set<String> KEYS = Set.of(URL, USER, PASSWORD, TIMEOUT, LEASE_TABLE);

    private JdbcSettings() {}

    /**
     * Empty if there is neither a URL nor a data source.
     *
     * @param whereabouts tells as whom a connection works, and on which lease table
     */
    public static Optional<StoreCalls> open(
            Settings settings, @Nullable DataSource dataSource, Work<String> whereabouts) {
        Duration timeout = settings.duration(TIMEOUT).orElse(USUAL_TIMEOUT);
        if (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofHours(1)) > 0) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING, TIMEOUT + " is " + timeout + ", but it must be from 1ms to 1h");
        }
        Properties account = new Properties();
        settings.text(USER).ifPresent(user -> account.setProperty("user", user));
        settings.text(PASSWORD).ifPresent(password -> account.setProperty("password", password));
        Optional<String> url = settings.text(URL);
        if (url.isPresent()) {
            Login login = DriverLogin.ofSetting(url.get().strip(), account, timeout);
            return Optional.of(new StoreCalls(new KeptConnection(login), timeout));
        }
        if (!account.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    USER + " and " + PASSWORD + " apply only to a connection of the store's own. Set " + URL
                            + " too, or remove them to use the application's data source");
        }
        return Optional.ofNullable(dataSource).map(pool -> new StoreCalls(new PoolBypass(pool, whereabouts), timeout));
    }
}
