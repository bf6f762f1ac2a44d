package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.Dialects;
import dev.flakeid.jdbc.internal.dialect.PostgresqlDialect;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table {@code flake_key_phase}, which holds the {@link KeyPhase} of each migrated key. Every schema with such a
 * key has its own, so whoever may use the schema can read it.
 *
 * <p>Names are given as the catalog spells them, without quotes. On MariaDB a schema is a database.
 */
public final class KeyPhases {
    /** The table's name. It is created without quotes, so H2 usually spells it in capitals. */
    public static final String TABLE = "flake_key_phase";

    private static final int FORMAT_VERSION = 1;
    private static final String FLAKES = "flakes";
    private static final String SEQUENCE = "sequence";

    /** The phase in the row of a column that is no key, and only changes its type with one. */
    private static final String REFERENCE = "reference";

    private KeyPhases() {}

    /**
     * Returns the statements that create a schema's table unless it exists. On PostgreSQL they let every role read it;
     * H2 and MariaDB users read it through their grant on the schema.
     */
    public static List<String> createTableSql(SqlDialect dialect, String schema) {
        Dialect database = Dialects.of(dialect);
        String table = phaseTable(database, schema);
        String create = """
                CREATE TABLE IF NOT EXISTS %s (
                    table_name varchar(256) NOT NULL,
                    column_name varchar(256) NOT NULL,
                    format_version int NOT NULL,
                    phase varchar(32) NOT NULL,
                    sequence_schema varchar(256),
                    sequence_name varchar(256),
                    sequence_increment bigint,
                    pending_type varchar(32),
                    carrier_schema varchar(256),
                    PRIMARY KEY (table_name, column_name)
                )%s""".formatted(table, database.unicodeTableOptions());
        return Stream.concat(Stream.of(create), database.grantRead(table).stream())
                .toList();
    }

    /** Returns the one statement that sets a key's phase, whether or not the key had one. A pending migration stays. */
    public static String writeSql(SqlDialect dialect, String schema, String table, String column, KeyPhase phase) {
        String state = phase instanceof KeyPhase.FromSequence sequence
                ? String.join(
                        ", ",
                        dialect.literal(SEQUENCE),
                        dialect.literal(sequence.schema()),
                        dialect.literal(sequence.name()),
                        Long.toString(sequence.increment()))
                : dialect.literal(FLAKES) + ", NULL, NULL, NULL";
        Dialect database = Dialects.of(dialect);
        return database.upsert(
                phaseTable(database, schema),
                List.of("table_name", "column_name"),
                List.of("format_version", "phase", "sequence_schema", "sequence_name", "sequence_increment"),
                dialect.literal(table) + ", " + dialect.literal(column) + ", " + FORMAT_VERSION + ", " + state);
    }

    /** Returns the PostgreSQL statement that marks a key, or a column that refers to one, as about to change. */
    public static String writePendingSql(String schema, String table, String column, PendingMigration pending) {
        Dialect dialect = PostgresqlDialect.INSTANCE;
        return """
                INSERT INTO %s (table_name, column_name, format_version, phase, pending_type, carrier_schema)
                VALUES (%s, %s, %d, '%s', %s) ON CONFLICT (table_name, column_name)
                DO UPDATE SET pending_type = excluded.pending_type, carrier_schema = excluded.carrier_schema""".formatted(
                        phaseTable(dialect, schema),
                        dialect.literal(table),
                        dialect.literal(column),
                        FORMAT_VERSION,
                        REFERENCE,
                        pending instanceof PendingMigration.ToUuid toUuid
                                ? "'uuid', " + dialect.literal(toUuid.carrier().schema())
                                : "'bigint', NULL");
    }

    /** Returns the PostgreSQL statements that take a column's mark away. A key keeps its phase. */
    public static List<String> clearPendingSql(String schema, String table, String column) {
        Dialect dialect = PostgresqlDialect.INSTANCE;
        String where =
                " WHERE table_name = " + dialect.literal(table) + " AND column_name = " + dialect.literal(column);
        return List.of(
                "DELETE FROM " + phaseTable(dialect, schema) + where + " AND phase = '" + REFERENCE + "'",
                "UPDATE " + phaseTable(dialect, schema) + " SET pending_type = NULL, carrier_schema = NULL" + where);
    }

    /**
     * Returns a key's phase, or nothing where it has no row or its schema has no phase table. A missing table causes no
     * SQL error, so this is safe inside the caller's transaction.
     *
     * @param schema the schema of the key's table, or null for the one in which the connection would find that table
     * @throws FlakeException {@code STORE_INCOMPATIBLE} for a row of a later release; {@code STORE_UNAVAILABLE} where
     *     the table exists and cannot be read, as guessing the phase could issue a flake too early
     * @throws SQLException if the database's catalog cannot be read
     */
    public static Optional<KeyPhase> read(Connection connection, @Nullable String schema, String table, String column)
            throws SQLException {
        return readRow(connection, schema, table, column, KeyPhases::phaseOf);
    }

    /**
     * Returns the online migration that a key, or a column that refers to one, is part of; nothing before it is prepared
     * and after it has finished. It reads like {@link #read}.
     *
     * @throws FlakeException {@code STORE_INCOMPATIBLE} for a row of a later release; {@code STORE_UNAVAILABLE} where
     *     the table exists and cannot be read
     * @throws SQLException if the database's catalog cannot be read
     */
    public static Optional<PendingMigration> readPending(
            Connection connection, @Nullable String schema, String table, String column) throws SQLException {
        return readRow(connection, schema, table, column, KeyPhases::pendingOf);
    }

    private interface RowReader<T> {
        Optional<T> read(ResultSet row, String key) throws SQLException;
    }

    private static <T> Optional<T> readRow(
            Connection connection, @Nullable String schema, String table, String column, RowReader<T> reader)
            throws SQLException {
        Optional<SqlDialect> found = SqlDialect.find(connection);
        if (found.isEmpty()) {
            return Optional.empty();
        }
        Dialect dialect = Dialects.of(found.get());
        Dialect.Lookup lookup = (sql, parameters) -> first(connection, sql, parameters);
        String home = schema != null
                ? schema
                : dialect.schemaOf(lookup, dialect.quote(table)).orElse(null);
        if (home == null || !dialect.hasPlainTable(lookup, home, TABLE)) {
            return Optional.empty();
        }
        String query = "SELECT * FROM " + phaseTable(dialect, home) + " WHERE table_name = ? AND "
                + dialect.holdsColumnName("column_name");
        try (PreparedStatement statement = prepare(connection, query, table, column);
                ResultSet row = statement.executeQuery()) {
            return row.next() ? reader.read(row, table + "." + column) : Optional.empty();
        } catch (SQLException e) {
            throw new FlakeException(
                    ErrorCode.STORE_UNAVAILABLE,
                    "Cannot read the phase of %s.%s: %s. The application's user needs SELECT on %s"
                            .formatted(table, column, e.getMessage(), phaseTable(dialect, home)),
                    e);
        }
    }

    private static Optional<KeyPhase> phaseOf(ResultSet row, String key) throws SQLException {
        String phase = row.getString("phase");
        if (row.getInt("format_version") == FORMAT_VERSION) {
            String schema = row.getString("sequence_schema");
            String name = row.getString("sequence_name");
            if (FLAKES.equals(phase)) {
                return Optional.of(new KeyPhase.FlakesOn());
            } else if (SEQUENCE.equals(phase) && schema != null && name != null) {
                return Optional.of(new KeyPhase.FromSequence(schema, name, row.getLong("sequence_increment")));
            } else if (REFERENCE.equals(phase)) {
                return Optional.empty();
            }
        }
        throw unreadable(row, key, "the phase '" + phase + "'");
    }

    private static Optional<PendingMigration> pendingOf(ResultSet row, String key) throws SQLException {
        if (row.getInt("format_version") == FORMAT_VERSION) {
            String type = row.getString("pending_type");
            String carrierSchema = row.getString("carrier_schema");
            if (type == null) {
                return Optional.empty();
            } else if (type.equals("bigint")) {
                return Optional.of(new PendingMigration.ToBigint());
            } else if (type.equals("uuid") && carrierSchema != null) {
                return Optional.of(new PendingMigration.ToUuid(new Carrier(carrierSchema)));
            }
        }
        throw unreadable(row, key, "a state");
    }

    private static FlakeException unreadable(ResultSet row, String key, String what) throws SQLException {
        return new FlakeException(
                ErrorCode.STORE_INCOMPATIBLE,
                ("%s gives %s %s in format %d, which this release (format %d) cannot read."
                                + " Use the release of Flake ID that migrated the key, or a later one")
                        .formatted(TABLE, key, what, row.getInt("format_version"), FORMAT_VERSION));
    }

    private static Optional<String> first(Connection connection, String query, Object... parameters)
            throws SQLException {
        try (PreparedStatement statement = prepare(connection, query, parameters);
                ResultSet row = statement.executeQuery()) {
            return Optional.ofNullable(row.next() ? row.getString(1) : null);
        }
    }

    private static PreparedStatement prepare(Connection connection, String query, Object... parameters)
            throws SQLException {
        PreparedStatement statement = connection.prepareStatement(query);
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement;
    }

    private static String phaseTable(Dialect dialect, String schema) {
        return dialect.quote(schema) + "." + TABLE;
    }
}
