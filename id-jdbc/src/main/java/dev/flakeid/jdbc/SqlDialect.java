package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Optional;

/** The databases for which this library writes SQL, and how each quotes names and text. */
public enum SqlDialect {
    /** PostgreSQL. */
    POSTGRESQL,
    /** H2, in any compatibility mode. */
    H2,
    /** MariaDB, also when reached through MySQL's driver. */
    MARIADB;

    /** Returns the dialect of a connection's database, or nothing where it is another database. */
    public static Optional<SqlDialect> find(Connection connection) throws SQLException {
        DatabaseMetaData database = connection.getMetaData();
        return switch (database.getDatabaseProductName()) {
            case "PostgreSQL" -> Optional.of(POSTGRESQL);
            case "H2" -> Optional.of(H2);
            case "MariaDB" -> Optional.of(MARIADB);
            default ->
                database.getDatabaseProductVersion().contains("MariaDB") ? Optional.of(MARIADB) : Optional.empty();
        };
    }

    /**
     * Returns the dialect of a connection's database.
     *
     * @throws FlakeException {@code UNSUPPORTED_DATABASE} where it is another database
     */
    public static SqlDialect of(Connection connection) throws SQLException {
        Optional<SqlDialect> dialect = find(connection);
        if (dialect.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "This needs PostgreSQL, H2 or MariaDB, but the database is "
                            + connection.getMetaData().getDatabaseProductName());
        }
        return dialect.get();
    }

    /** Quotes a name as the catalog spells it. A quoted name keeps its case. */
    public String quote(String identifier) {
        String mark = this == MARIADB ? "`" : "\"";
        return mark + identifier.replace(mark, mark + mark) + mark;
    }

    /** Quotes a name within a schema, which on MariaDB is a database. */
    public String quote(String schema, String identifier) {
        return quote(schema) + "." + quote(identifier);
    }

    /** Returns a string literal that means the same whether or not the session treats backslashes as escapes. */
    public String literal(String text) {
        String quoted = "'" + text.replace("'", "''") + "'";
        if (text.indexOf('\\') < 0) {
            return quoted;
        }
        return switch (this) {
            case H2 -> quoted;
            case POSTGRESQL -> "E" + quoted.replace("\\", "\\\\");
            case MARIADB -> "_utf8mb4 X'" + HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8)) + "'";
        };
    }
}
