package dev.flakeid.jdbc.internal.dialect;

import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** The SQL that MariaDB has in common with MySQL, from which it descends. A schema is a database. */
abstract class MySqlFamilyDialect implements Dialect {
    private static final int ROW_CHANGED = 1020;
    private static final int TABLE_DENIED = 1142;
    private static final int UNKNOWN_VARIABLE = 1193;
    private static final int OPTION_PREVENTS_STATEMENT = 1290;
    private static final int READ_ONLY_MODE = 1836;
    private static final String MARIADB_FLUSH_TWICE = "3";
    private static final String OF_TABLE = " FROM information_schema.tables WHERE table_schema = ? AND table_name = ?";

    @Override
    public String quote(String identifier) {
        return "`" + identifier.replace("`", "``") + "`";
    }

    @Override
    public String sql(SqlName name) {
        return quote(name.text());
    }

    @Override
    public String literal(String text) {
        return text.indexOf('\\') < 0
                ? Dialect.super.literal(text)
                : "_utf8mb4 X'" + HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8)) + "'";
    }

    @Override
    public String holdsColumnName(String column) {
        return "lower(" + column + ") = lower(?)";
    }

    @Override
    public Optional<String> currentSchema(Lookup lookup) throws SQLException {
        return lookup.text("SELECT database()");
    }

    @Override
    public boolean hasTable(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        return lookup.text("SELECT 1" + OF_TABLE, schema.text(), table.text()).isPresent();
    }

    /** The time is shown in the session's zone, which this undoes. */
    @Override
    public Optional<String> tableIdentity(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        return lookup.text("SELECT FLOOR(UNIX_TIMESTAMP(create_time))" + OF_TABLE, schema.text(), table.text());
    }

    @Override
    public List<String> durabilityHazards(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        List<String> hazards = new ArrayList<>();
        lookup.text("SELECT NULLIF(@@innodb_flush_log_at_trx_commit, 1)")
                .filter(value -> !value.equals(MARIADB_FLUSH_TWICE))
                .ifPresent(value -> hazards.add("innodb_flush_log_at_trx_commit is " + value + ": set it to 1"));
        lookup.text("SELECT IF(@@log_bin, NULLIF(@@sync_binlog, 1), NULL)")
                .ifPresent(value -> hazards.add("the binary log is on and sync_binlog is " + value + ": set it to 1"));
        lookup.text("SELECT NULLIF(engine, 'InnoDB')" + OF_TABLE, schema.text(), table.text())
                .ifPresent(engine -> hazards.add("the table's engine is " + engine + ": change it to InnoDB"));
        return hazards;
    }

    @Override
    public abstract String asciiTableOptions();

    @Override
    public String unicodeTableOptions() {
        return " CHARACTER SET utf8mb4 COLLATE utf8mb4_bin";
    }

    @Override
    public String clockQuery() {
        return "SELECT TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(6)) DIV 1000 AS now_ms";
    }

    @Override
    public String insertIfAbsent(String into, List<String> key, String values) {
        return "INSERT IGNORE INTO " + into + " VALUES (" + values + ")";
    }

    /** A column that is not named goes back to its default. */
    @Override
    public String upsert(String table, List<String> key, List<String> others, String values) {
        return "REPLACE INTO %s (%s, %s) VALUES (%s)"
                .formatted(table, String.join(", ", key), String.join(", ", others), values);
    }

    @Override
    public SqlFailure failureOf(SQLException e) {
        return switch (String.valueOf(e.getSQLState())) {
            case "40001" -> SqlFailure.CONFLICT;
            case "42S02" -> SqlFailure.MISSING_TABLE;
            case "42S22" -> SqlFailure.MISSING_COLUMN;
            case "25006" -> SqlFailure.READ_ONLY;
            default ->
                switch (e.getErrorCode()) {
                    case ROW_CHANGED -> SqlFailure.CONFLICT;
                    case TABLE_DENIED -> SqlFailure.DENIED;
                    case OPTION_PREVENTS_STATEMENT, READ_ONLY_MODE -> SqlFailure.READ_ONLY;
                    default -> SqlFailure.OTHER;
                };
        };
    }

    @Override
    public boolean isRefusal(SQLException e) {
        return Dialect.super.isRefusal(e) || e.getErrorCode() == UNKNOWN_VARIABLE;
    }
}
