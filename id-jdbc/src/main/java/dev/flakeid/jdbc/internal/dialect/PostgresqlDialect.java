package dev.flakeid.jdbc.internal.dialect;

import java.sql.SQLException;
import java.sql.SQLWarning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** PostgreSQL. */
public final class PostgresqlDialect implements Dialect {
    public static final Dialect INSTANCE = new PostgresqlDialect();

    /**
     * A lease must reach the disk, and any synchronous standby, even where the application's own commits need not. The
     * warning of a cancelled wait must reach the client.
     */
    private static final String DURABLE = "set_config('client_min_messages', 'warning', true) IS NOT NULL"
            + " AND CASE WHEN current_setting('synchronous_commit') IN ('off', 'local')"
            + " THEN set_config('synchronous_commit', 'on', true) = 'on' ELSE true END";

    /** The control file learns of a new timeline only at the next checkpoint, but the log's file name has it at once. */
    private static final String TIMELINE = "left(pg_walfile_name(pg_current_wal_lsn()), 8)";

    private static final Pattern IMITATION = Pattern.compile("^(?!PostgreSQL )|-YB-|Redshift|Greenplum");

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
    public boolean hasPendingWork(Lookup lookup) throws SQLException {
        return lookup.text("SELECT txid_current_if_assigned()").isPresent();
    }

    @Override
    public Optional<String> serverIdentity(Lookup lookup) throws SQLException {
        return lookup.text("SELECT system_identifier || '/' || " + TIMELINE
                + " FROM pg_control_system() WHERE NOT pg_is_in_recovery()");
    }

    /** A copy of a database keeps its tables' numbers, and a table that is truncated and filled again keeps its own. */
    @Override
    public Optional<String> tableIdentity(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        return lookup.text(
                "SELECT concat_ws('/', d.oid, c.oid, c.relfilenode) FROM pg_catalog.pg_database d, pg_catalog.pg_class c"
                        + " WHERE d.datname = current_database() AND c.oid = pg_catalog.to_regclass(?)",
                sql(schema) + "." + sql(table));
    }

    /** Only the next checkpoint dates a promotion. Checkpoints recur, so one that is long past is left out. */
    @Override
    public Optional<Long> promotedBy(Lookup lookup) throws SQLException {
        return lookup.text("""
                SELECT CAST(1000 * ceil(extract(epoch FROM CASE WHEN lpad(upper(to_hex(timeline_id)), 8, '0') = %1$s
                    THEN checkpoint_time + interval '1 s' ELSE clock_timestamp() END)) AS bigint)
                FROM pg_control_checkpoint()
                WHERE greatest(pg_last_xact_replay_timestamp(), pg_postmaster_start_time()) > now() - interval '1 day'
                    AND CASE WHEN pg_last_wal_replay_lsn() IS NOT NULL AND NOT pg_is_in_recovery()
                        THEN %1$s <> '00000001' END""".formatted(TIMELINE)).map(Long::valueOf);
    }

    @Override
    public List<String> durabilityHazards(Lookup lookup, SqlName schema, SqlName table) throws SQLException {
        String version = lookup.text("SELECT version()").orElse("");
        if (IMITATION.matcher(version).find()) {
            return List.of("the server calls itself PostgreSQL but is " + version + ", on which leases are untested:"
                    + " point flake.jdbc.url at a supported database, or set flake.lease.store=redis");
        }
        List<String> hazards = new ArrayList<>();
        lookup.text("SELECT nullif(current_setting('fsync'), 'on')")
                .ifPresent(value -> hazards.add("fsync is " + value + ": set it to on"));
        lookup.text(
                        "SELECT 1 FROM pg_catalog.pg_class WHERE oid = pg_catalog.to_regclass(?) AND relpersistence <> 'p'",
                        sql(schema) + "." + sql(table))
                .ifPresent(found -> hazards.add("the table is unlogged: alter it with SET LOGGED"));
        return hazards;
    }

    /** A wait for a synchronous standby that is cancelled ends in success with a warning, in the server's language. */
    @Override
    public void requireDurable(@Nullable SQLWarning warnings) throws SQLException {
        for (SQLWarning warning = warnings; warning != null; warning = warning.getNextWarning()) {
            if (List.of("01000", "57P01").contains(String.valueOf(warning.getSQLState()))) {
                throw new SQLException("The commit may not have reached the standby: " + warning.getMessage(), warning);
            }
        }
    }

    /** Naming the key makes the statement fail on a table that has none. */
    @Override
    public String insertIfAbsent(String into, List<String> key, String values) {
        return "INSERT INTO %s SELECT %s WHERE %s ON CONFLICT (%s) DO NOTHING"
                .formatted(into, values, DURABLE, String.join(", ", key));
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
            case "42P10" -> SqlFailure.MISSING_KEY;
            case "42501" -> SqlFailure.DENIED;
            case "25006" -> SqlFailure.READ_ONLY;
            default -> SqlFailure.OTHER;
        };
    }

    private static String spelling(SqlName name) {
        return name.exact() ? name.text() : name.text().toLowerCase(Locale.ROOT);
    }
}
