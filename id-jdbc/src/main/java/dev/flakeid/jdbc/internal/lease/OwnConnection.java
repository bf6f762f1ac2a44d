package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.Dialects;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps one connection open between calls. Calls that overlap get another for as long as they last. */
final class OwnConnection implements ConnectionSource {
    private static final int VALIDATION_SECONDS = 2;

    /** Drivers take such a password for the port, or a part of the host, and quote it. */
    private static final Pattern LOGIN_BEFORE_HOST = Pattern.compile("[^/]*//[^/:?\\[(=]*:(?!\\d+[/,?;]).*@");

    private final String url;
    private final Driver driver;
    private final Properties properties = new Properties();
    private final AtomicReference<@Nullable Connection> idle = new AtomicReference<>();
    private volatile boolean closed;

    OwnConnection(String url, Optional<String> user, Optional<String> password, Duration timeout) {
        this.url = url;
        if (LOGIN_BEFORE_HOST.matcher(url).lookingAt()) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    JdbcSettings.URL + " has a user and password before the host. Move them to " + JdbcSettings.USER
                            + " and " + JdbcSettings.PASSWORD);
        }
        Optional<Dialect> dialect = Dialects.forUrl(url);
        try {
            if (dialect.isPresent()) {
                DriverManager.getDriver(dialect.get().trialUrl(url));
            }
            this.driver = DriverManager.getDriver(url);
        } catch (SQLException e) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "No JDBC driver on the class path accepts " + JdbcSettings.URL
                            + ". Add the driver, and give a URL such as jdbc:postgresql://host/database");
        }
        user.ifPresent(value -> properties.setProperty("user", value));
        password.ifPresent(value -> properties.setProperty("password", value));
        dialect.ifPresent(known -> properties.putAll(known.loginLimits(timeout)));
    }

    @Override
    @SuppressWarnings("UnusedException") // The cause quotes the password.
    public Connection borrow() throws SQLException {
        Connection kept = idle.getAndSet(null);
        if (kept != null && kept.isValid(VALIDATION_SECONDS)) {
            return kept;
        }
        discard(kept);
        try {
            return driver.connect(url, properties);
        } catch (SQLException | RuntimeException e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            if (withoutSecrets(trace.toString()).equals(trace.toString())) {
                throw e;
            }
            throw new SQLException(withoutSecrets(String.valueOf(e.getMessage())));
        }
    }

    /** A driver quotes a URL that it cannot read, or a part of it. */
    private String withoutSecrets(String text) {
        return text.replace(url, JdbcSettings.URL).replaceAll("(?i)(password\\d?=)\\S+", "$1***");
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
