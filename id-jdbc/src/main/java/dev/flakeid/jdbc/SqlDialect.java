package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.dialect.Dialects;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Optional;

/**
 * The databases for which this library writes SQL, and how each quotes names and text. Later releases may add
 * constants, so a {@code switch} over them needs a {@code default}.
 */
public enum SqlDialect {
    /** PostgreSQL. */
    POSTGRESQL,
    /** H2, in any compatibility mode. */
    H2,
    /** MariaDB, also when reached through MySQL's driver. */
    MARIADB,
    /**
     * MySQL 8 and later, through either driver.
     *
     * @since 0.2
     */
    MYSQL;

    /**
     * Returns the dialect of a connection's database, or nothing where it is another database.
     *
     * @throws SQLException if the connection cannot describe its database, as when it is closed
     */
    public static Optional<SqlDialect> find(Connection connection) throws SQLException {
        DatabaseMetaData database = connection.getMetaData();
        for (SqlDialect dialect : values()) {
            if (Dialects.of(dialect).describes(database)) {
                return Optional.of(dialect);
            }
        }
        return Optional.empty();
    }

    /**
     * Returns the dialect of a connection's database.
     *
     * @throws FlakeException {@code UNSUPPORTED_DATABASE} where it is another database
     * @throws SQLException if the connection cannot describe its database, as when it is closed
     */
    public static SqlDialect of(Connection connection) throws SQLException {
        Optional<SqlDialect> dialect = find(connection);
        if (dialect.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "This needs " + Dialects.productNames() + ", but the database is "
                            + Dialects.nameAndVersion(connection.getMetaData()));
        }
        return dialect.get();
    }

    /** Quotes a name as the catalog spells it. A quoted name keeps its case. */
    public String quote(String identifier) {
        return Dialects.of(this).quote(identifier);
    }

    /** Quotes a name within a schema, which on MariaDB and MySQL is a database. */
    public String quote(String schema, String identifier) {
        return quote(schema) + "." + quote(identifier);
    }

    /** Returns a string literal that means the same whether or not the session treats backslashes as escapes. */
    public String literal(String text) {
        return Dialects.of(this).literal(text);
    }
}
