package dev.flakeid.jdbc.internal.dialect;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** PostgreSQL. */
public final class PostgresqlDialect implements Dialect {
    public static final Dialect INSTANCE = new PostgresqlDialect();

    /** A lease must survive a crash even where the application's own commits need not. */
    private static final String DURABLE = "CASE current_setting('synchronous_commit') WHEN 'off'"
            + " THEN set_config('synchronous_commit', 'on', true) = 'on' ELSE true END";

    private PostgresqlDialect() {}

    @Override
    public String productName() {
        return "PostgreSQL";
    }

    @Override
    public String urlPrefix() {
        return "jdbc:postgresql:";
    }

    @Override
    public String trialUrl(String url) {
        return url.replaceFirst("(?s)\\?.*", "");
    }

    @Override
    public Map<String, String> loginLimits(Duration timeout) {
        return Map.of("socketTimeout", Long.toString(timeout.toSeconds() + 1));
    }

    @Override
    public String sql(SqlName name) {
        return quote(spelling(name));
    }

    @Override
    public String literal(String text) {
        String quoted = Dialect.super.literal(text);
        return text.indexOf('\\') < 0 ? quoted : "E" + quoted.replace("\\", "\\\\");
    }

    @Override
    public Optional<String> currentSchema(Lookup lookup) throws SQLException {
        return lookup.text("SELECT current_schema()");
    }

    @Override
    public Optional<String> schemaOf(Lookup lookup, String table) throws SQLException {
        return lookup.text("""
                SELECT n.nspname FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
                WHERE c.oid = pg_catalog.to_regclass(?)""", table);
    }

    @Override
    public boolean hasTable(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        return hasPlainTable(lookup, spelling(schema), spelling(table));
    }

    @Override
    public boolean hasPlainTable(Lookup lookup, String schema, String table) throws SQLException {
        // The information_schema hides a table that the role may not read.
        return lookup.text("SELECT 1 FROM pg_catalog.pg_tables WHERE schemaname = ? AND tablename = ?", schema, table)
                .isPresent();
    }

    @Override
    public List<String> grantRead(String table) {
        return List.of("GRANT SELECT ON " + table + " TO PUBLIC");
    }

    @Override
    public String clockQuery() {
        return "SELECT CAST(floor(extract(epoch FROM clock_timestamp()) * 1000) AS bigint) AS now_ms";
    }

    @Override
    public String pendingWorkQuery() {
        return "SELECT txid_current_if_assigned()";
    }

    @Override
    public String insertIfAbsent(String into, String values) {
        return "INSERT INTO " + into + " SELECT " + values + " WHERE " + DURABLE + " ON CONFLICT DO NOTHING";
    }

    @Override
    public String durable(String update) {
        return update + " AND " + DURABLE;
    }

    @Override
    public String upsert(String table, List<String> key, List<String> others, String values) {
        String changes =
                others.stream().map(column -> column + " = excluded." + column).collect(Collectors.joining(", "));
        return "INSERT INTO %s (%s, %s) VALUES (%s) ON CONFLICT (%2$s) DO UPDATE SET %s"
                .formatted(table, String.join(", ", key), String.join(", ", others), values, changes);
    }

    @Override
    public SqlFailure failureOf(SQLException e) {
        return switch (String.valueOf(e.getSQLState())) {
            case "23505", "40001", "40P01" -> SqlFailure.CONFLICT;
            case "42P01" -> SqlFailure.MISSING_TABLE;
            case "42703" -> SqlFailure.MISSING_COLUMN;
            case "42501" -> SqlFailure.DENIED;
            default -> SqlFailure.OTHER;
        };
    }

    private static String spelling(SqlName name) {
        return name.exact() ? name.text() : name.text().toLowerCase(Locale.ROOT);
    }
}
