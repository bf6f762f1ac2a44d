package dev.flakeid.jdbc.internal.dialect;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Everything that this module does differently from one database to the next. A default is what standard SQL does, or
 * else what most databases need. Implementations have no state, and {@link Dialects} finds them.
 */
public interface Dialect {
    /** Runs a query for a dialect, on its caller's terms. */
    interface Lookup {
        /** Returns the first column of the first row, unless there is no row or the column is null. */
        Optional<String> text(String sql, Object... parameters) throws SQLException;
    }

    /** The name that the database's driver reports, and that messages use. */
    String productName();

    default boolean describes(DatabaseMetaData database) throws SQLException {
        return productName().equals(database.getDatabaseProductName());
    }

    /** How the URLs of the database's own driver start. */
    String urlPrefix();

    /** Returns what the driver must accept before it sees the whole URL, if it would log a malformed one. */
    default String trialUrl(String url) {
        return url;
    }

    /** Returns the properties without which the driver would wait for ever on a server that stalls at login. */
    default Map<String, String> loginLimits(Duration timeout) {
        return Map.of();
    }

    /** Quotes a name as the catalog spells it. */
    default String quote(String identifier) {
        return '"' + identifier.replace("\"", "\"\"") + '"';
    }

    /** Writes a user's name so that it means what it would mean in the user's own SQL. */
    String sql(SqlName name);

    /** Returns a string literal that means the same whether or not the session treats backslashes as escapes. */
    default String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    /** Returns a condition that holds where a column holds a parameter's column name, as the database compares those. */
    default String holdsColumnName(String column) {
        return column + " = ?";
    }

    /** Returns the schema in which the connection would create a table. */
    Optional<String> currentSchema(Lookup lookup) throws SQLException;

    /** Returns the schema in which the connection looks for a table, which is written as in SQL but without one. */
    default Optional<String> schemaOf(Lookup lookup, String table) throws SQLException {
        return currentSchema(lookup);
    }

    /** Tells whether a table exists. A statement may fail on the way, so the connection must be in auto-commit. */
    boolean hasTable(Lookup lookup, SqlName schema, SqlName table) throws SQLException;

    /** Tells whether a table exists that was created under a lower-case name without quotes. No statement fails. */
    default boolean hasPlainTable(Lookup lookup, String schema, String table) throws SQLException {
        String query =
                "SELECT TABLE_NAME FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = ? AND lower(TABLE_NAME) = ?";
        return lookup.text(query, schema, table).isPresent();
    }

    /** What ends a {@code CREATE TABLE}, so that the table survives a crash and compares ASCII text byte for byte. */
    default String asciiTableOptions() {
        return "";
    }

    /** What ends a {@code CREATE TABLE}, so that the table holds any name and tells upper case from lower. */
    default String unicodeTableOptions() {
        return "";
    }

    /** Returns the statements that let whoever may use a table's schema read the table. */
    default List<String> grantRead(String table) {
        return List.of();
    }

    /** A query for the column {@code now_ms}: Unix milliseconds, by no path that depends on the session's time zone. */
    String clockQuery();

    /** Tells whether the connection's transaction has work to commit. */
    boolean hasPendingWork(Lookup lookup) throws SQLException;

    /** Returns a word that changes when another server takes this one's place, and that a restart leaves alone. */
    default Optional<String> serverIdentity(Lookup lookup) throws SQLException {
        return Optional.empty();
    }

    /** Returns a word that changes when a table is made again, as by a restore. */
    default Optional<String> tableIdentity(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        return Optional.empty();
    }

    /** Returns a Unix time by which the server's latest promotion had happened, if it can tell that there was one. */
    default Optional<Long> promotedBy(Lookup lookup) throws SQLException {
        return Optional.empty();
    }

    /** Returns each reason why the server may lose a committed row of this table, as a clause with the fix. */
    default List<String> durabilityHazards(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        return List.of();
    }

    /** Throws if the warnings of a write say that it may not last. */
    default void requireDurable(@Nullable SQLWarning warnings) throws SQLException {}

    /** Whether {@link java.sql.Statement#setQueryTimeout} limits that statement alone. */
    default boolean hasStatementTimeout() {
        return true;
    }

    /**
     * Returns a durable insert. Where the key is taken, it changes no row or fails with a {@link SqlFailure#CONFLICT}.
     *
     * @param into the table and its list of columns
     * @param key the columns of its unique key
     */
    default String insertIfAbsent(String into, List<String> key, String values) {
        return "INSERT INTO " + into + " VALUES (" + values + ")";
    }

    /** Returns an update, which ends in a condition, in a form whose commit survives a crash of the server. */
    default String durable(String update) {
        return update;
    }

    /**
     * Returns the one statement that writes a row whether or not its key is taken.
     *
     * @param values those of the key's columns, and then of the others
     */
    String upsert(String table, List<String> key, List<String> others, String values);

    SqlFailure failureOf(SQLException e);

    /** Whether the server lacks what a statement uses, or forbids it, so that trying again would not help. */
    default boolean isRefusal(SQLException e) {
        return String.valueOf(e.getSQLState()).matches("42...|0A...|55000");
    }
}
