package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Keeps one connection open between calls. Calls that overlap get another for as long as they last. */
final class OwnConnection implements ConnectionSource {
    private static final int VALIDATION_SECONDS = 2;

    private final String url;
    private final Driver driver;
    private final Properties properties = new Properties();
    private final AtomicReference<@Nullable Connection> idle = new AtomicReference<>();
    private volatile boolean closed;

    OwnConnection(String url, Optional<String> user, Optional<String> password, Duration timeout) {
        this.url = url;
        try {
            this.driver = DriverManager.getDriver(url);
        } catch (SQLException e) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "No JDBC driver on the class path accepts " + JdbcStoreProvider.URL
                            + ". Add the driver, and give a URL such as jdbc:postgresql://host/database");
        }
        user.ifPresent(value -> properties.setProperty("user", value));
        password.ifPresent(value -> properties.setProperty("password", value));
        if (url.startsWith("jdbc:postgresql:")) {
            // This driver alone would wait for ever on a server that stalls while logging in.
            properties.setProperty("socketTimeout", Long.toString(timeout.toSeconds() + 1));
        }
    }

    @Override
    public Connection borrow() throws SQLException {
        Connection kept = idle.getAndSet(null);
        if (kept != null && kept.isValid(VALIDATION_SECONDS)) {
            return kept;
        }
        discard(kept);
        try {
            return driver.connect(url, properties);
        } catch (SQLException e) {
            String message = String.valueOf(e.getMessage());
            // The URL may hold a password.
            throw message.contains(url)
                    ? new SQLException(message.replace(url, JdbcStoreProvider.URL), e.getSQLState())
                    : e;
        }
    }

    @Override
    public void giveBack(Connection connection) {
        discard(idle.getAndSet(connection));
        if (closed) {
            close();
        }
    }

    @Override
    public void close() {
        closed = true;
        discard(idle.getAndSet(null));
    }

    private static void discard(@Nullable Connection connection) {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            StoreCalls.LOG.log(Level.DEBUG, "A connection of the lease store did not close cleanly", e);
        }
    }
}
