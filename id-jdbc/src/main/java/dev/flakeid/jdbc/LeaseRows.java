package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The statements of the lease store. Each write is conditional, so it is right at any isolation level. */
final class LeaseRows {
    /** A number's state. Every write adds one to the revision, and a number that has no row is at 0. */
    record Row(long worker, long revision, @Nullable String owner, long expires, long bound, long inherited) {
        static Row unused(long worker) {
            return new Row(worker, 0, null, 0, 0, 0);
        }

        boolean isFree(long now) {
            return owner == null || expires <= now;
        }
    }

    /** The rows of a range, highest number first, and the store's time when they were read. */
    record Snapshot(long now, List<Row> rows) {}

    /** A lease must survive a crash even where the application's own commits need not. */
    private static final String POSTGRESQL_DURABLE = "CASE current_setting('synchronous_commit') WHEN 'off'"
            + " THEN set_config('synchronous_commit', 'on', true) = 'on' ELSE true END";

    private final StoreSession session;
    private final SqlDialect dialect;
    private final String leases;
    private final String formats;

    LeaseRows(StoreSession session, LeaseTable table) throws SQLException {
        this.session = session;
        this.dialect = session.dialect();
        this.leases = table.sql(dialect);
        this.formats = table.formats().sql(dialect);
    }

    String formatsTable() {
        return formats;
    }

    Optional<String> layoutOf(String format) throws SQLException {
        StoreSession.RowReader<String> layout = row -> {
            requireVersion(row.getInt(1), formats);
            return row.getString(2);
        };
        return session
                .query("SELECT format_version, layout FROM " + formats + " WHERE format_name = ?", layout, format)
                .stream()
                .findFirst();
    }

    boolean insertFormat(String format, String layout) throws SQLException {
        return insert(formats + " (format_name, format_version, layout)", format, LeaseTable.FORMAT_VERSION, layout);
    }

    Snapshot read(String layout, long first, long last) throws SQLException {
        String query = "SELECT c.now_ms, l.worker, l.format_version, l.revision, l.owner_token, l.expires_ms,"
                + " l.bound_ms, l.inherited_ms FROM (" + clockQuery() + ") c LEFT JOIN " + leases
                + " l ON l.layout = ? AND l.worker BETWEEN ? AND ? ORDER BY l.worker DESC";
        List<Row> rows = new ArrayList<>();
        StoreSession.RowReader<Long> collect = result -> {
            if (result.getObject(2) != null) {
                rows.add(rowOf(result));
            }
            return result.getLong(1);
        };
        return new Snapshot(session.query(query, collect, layout, first, last).get(0), rows);
    }

    /** Writes a row unless it has changed. The bound is compared too, as revisions recur in a table that was emptied. */
    boolean replace(String layout, Row before, String owner, Row row) throws SQLException {
        if (before.revision() == 0) {
            return insert(
                    leases + " (layout, worker, format_version, revision, owner_token, expires_ms, bound_ms,"
                            + " inherited_ms)",
                    layout,
                    row.worker(),
                    LeaseTable.FORMAT_VERSION,
                    row.revision(),
                    owner,
                    row.expires(),
                    row.bound(),
                    row.inherited());
        }
        String update = "UPDATE " + leases + " SET revision = ?, owner_token = ?, expires_ms = ?, bound_ms = ?,"
                + " inherited_ms = ? WHERE layout = ? AND worker = ? AND revision = ? AND bound_ms = ?" + andDurable();
        int changed = session.update(
                update,
                row.revision(),
                owner,
                row.expires(),
                row.bound(),
                row.inherited(),
                layout,
                row.worker(),
                before.revision(),
                before.bound());
        return changed == 1;
    }

    boolean release(String layout, long worker, String owner, long lastUsedMillis) throws SQLException {
        String update = "UPDATE " + leases + " SET revision = revision + 1, owner_token = NULL, expires_ms = 0,"
                + " bound_ms = LEAST(bound_ms, GREATEST(inherited_ms, ?))"
                + " WHERE layout = ? AND worker = ? AND owner_token = ? AND format_version = ?" + andDurable();
        return session.update(update, lastUsedMillis, layout, worker, owner, LeaseTable.FORMAT_VERSION) == 1;
    }

    /** Returns false if the key is taken. H2 reports that as an error, which is a {@link SqlFailure#CONFLICT}. */
    private boolean insert(String into, Object... values) throws SQLException {
        String marks = "?" + ", ?".repeat(values.length - 1);
        String insert = switch (dialect) {
            case POSTGRESQL ->
                "INSERT INTO " + into + " SELECT " + marks + " WHERE " + POSTGRESQL_DURABLE + " ON CONFLICT DO NOTHING";
            case H2 -> "INSERT INTO " + into + " VALUES (" + marks + ")";
            case MARIADB -> "INSERT IGNORE INTO " + into + " VALUES (" + marks + ")";
        };
        return session.update(insert, values) == 1;
    }

    private String andDurable() {
        return dialect == SqlDialect.POSTGRESQL ? " AND " + POSTGRESQL_DURABLE : "";
    }

    /** Unix milliseconds, by no path that depends on the session's time zone. */
    private String clockQuery() {
        return switch (dialect) {
            case POSTGRESQL -> "SELECT CAST(floor(extract(epoch FROM clock_timestamp()) * 1000) AS bigint) AS now_ms";
            case H2 -> "SELECT CAST(FLOOR(EXTRACT(EPOCH FROM CURRENT_TIMESTAMP) * 1000) AS BIGINT) AS now_ms";
            case MARIADB -> "SELECT TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(6)) DIV 1000 AS now_ms";
        };
    }

    private Row rowOf(ResultSet result) throws SQLException {
        requireVersion(result.getInt(3), leases);
        return new Row(
                result.getLong(2),
                result.getLong(4),
                result.getString(5),
                result.getLong(6),
                result.getLong(7),
                result.getLong(8));
    }

    private static void requireVersion(int version, String table) {
        if (version != LeaseTable.FORMAT_VERSION) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    table + " has a row in format " + version + ", and this release reads format "
                            + LeaseTable.FORMAT_VERSION
                            + ". Use the release of Flake ID that wrote it, or a later one");
        }
    }
}
