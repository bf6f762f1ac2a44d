package dev.flakeid.cli.internal.options;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.cli.internal.io.Terminal;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for {@code --url}, {@code --user} and {@code FLAKE_DB_PASSWORD}. */
public final class DatabaseOptions {
    static final String PASSWORD_VARIABLE = "FLAKE_DB_PASSWORD";

    /** Drivers take such a password for the port, or a part of the host, and quote it. */
    private static final Pattern LOGIN_BEFORE_HOST = Pattern.compile("jdbc:[^/]*//[^/:?\\[(=]*:(?!\\d+[/,?;]).*@");

    private final Terminal terminal;

    @Option(
            names = "--url",
            paramLabel = "JDBC_URL",
            description = "The database, such as " + BundledDriver.EXAMPLE_URL + ".")
    private @Nullable String url;

    @Option(
            names = "--user",
            paramLabel = "NAME",
            description = "The database user. The password is read from " + PASSWORD_VARIABLE + ".")
    private @Nullable String user;

    public DatabaseOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Hides the passwords of any URLs in a message, since drivers quote a URL that they cannot read. */
    static String withoutPasswords(String message) {
        return message.replaceAll("(?i)(password\\d?=)[^&;\\s]+", "$1***")
                .replaceAll("(://[^/:@\\s]*:)\\S+@", "$1***@");
    }

    /** The database, if one was named. It has no pool, and nothing is connected yet. */
    public Optional<DataSource> dataSource() {
        if (url == null) {
            if (user != null) {
                throw missingUrl();
            }
            return Optional.empty();
        }
        if (LOGIN_BEFORE_HOST.matcher(url).lookingAt()) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "--url has a user and password before the host. Move them to --user and " + PASSWORD_VARIABLE);
        }
        Properties login = new Properties();
        Optional.ofNullable(user).ifPresent(name -> login.setProperty("user", name));
        Optional.ofNullable(terminal.environment().get(PASSWORD_VARIABLE))
                .ifPresent(password -> login.setProperty("password", password));
        try {
            return Optional.of(new DriverDataSource(DriverManager.getDriver(url), url, login));
        } catch (SQLException e) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING, "No driver reads this --url. " + BundledDriver.urlAdvice(), e);
        }
    }

    public DataSource requireDataSource() {
        return dataSource().orElseThrow(DatabaseOptions::missingUrl);
    }

    private static FlakeException missingUrl() {
        return new FlakeException(
                ErrorCode.INVALID_SETTING, "No database is named. Add --url, such as " + BundledDriver.EXAMPLE_URL);
    }
}
