package dev.flakeid.jdbc.internal.connection;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.dialect.Dialects;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Connects through a JDBC driver, and keeps the password out of every error. */
public final class DriverLogin implements Login {
    /** Drivers take such a password for the port, or a part of the host, and quote it. */
    private static final Pattern LOGIN_BEFORE_HOST = Pattern.compile("[^/]*//[^/:?\\[(=]*:(?!\\d+[/,?;]).*@");

    private final Driver driver;
    private final String url;
    private final Properties properties = new Properties();

    private DriverLogin(Driver driver, String url, Map<?, ?> given, Duration timeout) {
        this.driver = driver;
        this.url = url;
        Dialects.forUrl(url).ifPresent(dialect -> properties.putAll(dialect.loginLimits(timeout)));
        properties.putAll(given);
    }

    /** The login of {@code flake.jdbc.url}, which is checked first. */
    @SuppressWarnings("UnusedException") // The cause may quote the URL.
    static Login ofSetting(String url, Properties account, Duration timeout) {
        if (LOGIN_BEFORE_HOST.matcher(url).lookingAt()) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    JdbcSettings.URL + " has a user and password before the host. Move them to " + JdbcSettings.USER
                            + " and " + JdbcSettings.PASSWORD);
        }
        try {
            driverOf(Dialects.forUrl(url).map(dialect -> dialect.trialUrl(url)).orElse(url));
            return new DriverLogin(driverOf(url), url, account, timeout);
        } catch (SQLException e) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "No JDBC driver on the class path accepts " + JdbcSettings.URL
                            + ". Add the driver, and give a URL such as jdbc:postgresql://host/database");
        }
    }

    /** Connects as a pool with these settings would. */
    public static Connection connect(@Nullable String driverClass, String url, Map<?, ?> properties)
            throws SQLException {
        try {
            Driver driver = driverClass == null
                    ? driverOf(url)
                    : Reflection.load(driverClass)
                            .asSubclass(Driver.class)
                            .getConstructor()
                            .newInstance();
            return new DriverLogin(driver, url, properties, JdbcSettings.USUAL_TIMEOUT).connect();
        } catch (ReflectiveOperationException e) {
            throw new SQLException("The driver " + driverClass + " cannot be loaded", e);
        }
    }

    @Override
    @SuppressWarnings("UnusedException") // The cause quotes the password.
    public Connection connect() throws SQLException {
        try {
            return Optional.ofNullable(driver.connect(url, properties))
                    .orElseThrow(() -> new SQLException(driver.getClass().getName() + " does not accept the URL"));
        } catch (SQLException | RuntimeException e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            if (withoutSecrets(trace.toString()).equals(trace.toString())) {
                throw e;
            }
            String state = e instanceof SQLException known ? known.getSQLState() : null;
            throw new SQLException(withoutSecrets(String.valueOf(e.getMessage())), state);
        }
    }

    /** A driver quotes a URL that it cannot read, or a part of it. */
    private String withoutSecrets(String text) {
        return text.replace(url, "<the URL>").replaceAll("(?i)(password\\d?=)\\S+", "$1***");
    }

    /** {@code DriverManager} hides a driver that only the application's class loader has. */
    private static Driver driverOf(String url) throws SQLException {
        try {
            return DriverManager.getDriver(url);
        } catch (SQLException unregistered) {
            try {
                for (Driver driver : ServiceLoader.load(Driver.class)) {
                    if (driver.acceptsURL(url)) {
                        return driver;
                    }
                }
            } catch (ServiceConfigurationError e) {
                unregistered.addSuppressed(e);
            }
            throw unregistered;
        }
    }
}
