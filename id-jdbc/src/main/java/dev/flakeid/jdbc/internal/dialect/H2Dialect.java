package dev.flakeid.jdbc.internal.dialect;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** H2, in any compatibility mode. */
final class H2Dialect implements Dialect {
    static final Dialect INSTANCE = new H2Dialect();

    private H2Dialect() {}

    @Override
    public String productName() {
        return "H2";
    }

    @Override
    public String urlPrefix() {
        return "jdbc:h2:";
    }

    /** How a plain word is folded is a setting of the database, so that is left to it. */
    @Override
    public String sql(SqlName name) {
        return name.exact() ? quote(name.text()) : name.text();
    }

    @Override
    public Optional<String> currentSchema(Lookup lookup) throws SQLException {
        return lookup.text("SELECT CURRENT_SCHEMA");
    }

    @Override
    public boolean hasTable(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        try {
            lookup.text("SELECT 1 FROM " + sql(schema) + "." + sql(table) + " WHERE 1 = 0");
            return true;
        } catch (SQLException e) {
            return switch (failureOf(e)) {
                case MISSING_TABLE -> false;
                case DENIED -> true;
                default -> throw e;
            };
        }
    }

    @Override
    public String clockQuery() {
        return "SELECT CAST(FLOOR(EXTRACT(EPOCH FROM CURRENT_TIMESTAMP) * 1000) AS BIGINT) AS now_ms";
    }

    @Override
    public boolean hasPendingWork(Lookup lookup) throws SQLException {
        return lookup.text("SELECT TRANSACTION_ID()").isPresent();
    }

    /** H2 would keep the limit for the whole session, and has a lock timeout of its own. */
    @Override
    public boolean hasStatementTimeout() {
        return false;
    }

    @Override
    public String upsert(String table, List<String> key, List<String> others, String values) {
        return "MERGE INTO %s (%s, %s) KEY (%2$s) VALUES (%s)"
                .formatted(table, String.join(", ", key), String.join(", ", others), values);
    }

    @Override
    public SqlFailure failureOf(SQLException e) {
        return switch (String.valueOf(e.getSQLState())) {
            case "23505", "40001", "90131", "HYT00" -> SqlFailure.CONFLICT;
            case "42S02", "42S03", "42S04", "90079" -> SqlFailure.MISSING_TABLE;
            case "42S22" -> SqlFailure.MISSING_COLUMN;
            case "90096" -> SqlFailure.DENIED;
            case "90097" -> SqlFailure.READ_ONLY;
            default -> SqlFailure.OTHER;
        };
    }
}
