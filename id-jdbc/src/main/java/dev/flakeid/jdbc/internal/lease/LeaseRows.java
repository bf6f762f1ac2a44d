package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.SqlFailure;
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

    private final StoreSession session;
    private final Dialect dialect;
    private final String leases;
    private final String formats;

    LeaseRows(StoreSession session, LeaseTableName table) throws SQLException {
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
        return insert(
                formats + " (format_name, format_version, layout)", format, LeaseTableName.FORMAT_VERSION, layout);
    }

    Snapshot read(String layout, long first, long last) throws SQLException {
        String query = "SELECT c.now_ms, l.worker, l.format_version, l.revision, l.owner_token, l.expires_ms,"
                + " l.bound_ms, l.inherited_ms FROM (" + dialect.clockQuery() + ") c LEFT JOIN " + leases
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
                    LeaseTableName.FORMAT_VERSION,
                    row.revision(),
                    owner,
                    row.expires(),
                    row.bound(),
                    row.inherited());
        }
        String update = "UPDATE " + leases + " SET revision = ?, owner_token = ?, expires_ms = ?, bound_ms = ?,"
                + " inherited_ms = ? WHERE layout = ? AND worker = ? AND revision = ? AND bound_ms = ?";
        int changed = session.update(
                dialect.durable(update),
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
                + " WHERE layout = ? AND worker = ? AND owner_token = ? AND format_version = ?";
        return session.update(
                        dialect.durable(update), lastUsedMillis, layout, worker, owner, LeaseTableName.FORMAT_VERSION)
                == 1;
    }

    /** Returns false if the key is taken, unless the database reports that as a {@link SqlFailure#CONFLICT}. */
    private boolean insert(String into, Object... values) throws SQLException {
        String marks = "?" + ", ?".repeat(values.length - 1);
        return session.update(dialect.insertIfAbsent(into, marks), values) == 1;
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
        if (version != LeaseTableName.FORMAT_VERSION) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    table + " has a row in format " + version + ", and this release reads format "
                            + LeaseTableName.FORMAT_VERSION
                            + ". Use the release of Flake ID that wrote it, or a later one");
        }
    }
}
