package dev.flakeid.jdbc.internal.lease;

import static dev.flakeid.jdbc.internal.lease.LeaseTableName.FORMAT_VERSION;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.connection.StoreSession;
import dev.flakeid.jdbc.internal.connection.StoreSession.RowReader;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.SqlFailure;
import dev.flakeid.spi.Claim;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** The statements of the lease store. */
final class SqlLeaseRows implements LeaseRows {
    /** Histories are rows of the formats' table, which every installation may already add to. No format has a colon. */
    private static final String HISTORY = "history:";

    private final StoreSession session;
    private final LeaseTableName table;
    private final TableCheck check;
    private final Dialect dialect;
    private final String leases;
    private final String formats;

    SqlLeaseRows(StoreSession session, LeaseTableName table, TableCheck check) throws SQLException {
        this.session = session;
        this.table = table;
        this.check = check;
        this.dialect = session.dialect();
        this.leases = table.sql(dialect);
        this.formats = table.formats().sql(dialect);
    }

    Optional<String> layoutOf(String format) throws SQLException {
        RowReader<String> layout = row -> {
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
                formats + " (format_name, format_version, layout)",
                LeaseTableName.FORMATS_KEY,
                format,
                FORMAT_VERSION,
                layout);
    }

    @Override
    public Snapshot read(Claim claim) throws SQLException {
        String query = "SELECT c.now_ms, l.worker, l.format_version, l.revision, l.owner_token, l.expires_ms,"
                + " l.bound_ms, l.inherited_ms FROM (" + dialect.clockQuery() + ") c LEFT JOIN " + leases
                + " l ON l.layout = ? AND l.worker BETWEEN ? AND ? ORDER BY l.worker DESC";
        List<Row> rows = new ArrayList<>();
        RowReader<Long> collect = result -> {
            if (result.getObject(2) != null) {
                rows.add(rowOf(result));
            }
            return result.getLong(1);
        };
        long now = session.query(query, collect, claim.layout(), claim.firstWorker(), claim.lastWorker())
                .get(0);
        if (rows.stream().mapToLong(Row::worker).distinct().count() < rows.size()) {
            TableCheck.requireKeys(session, table);
        }
        return new Snapshot(now, rows);
    }

    /** The bound is compared too, as revisions recur in a table that was emptied. */
    @Override
    public boolean replace(String layout, Row before, Row after) throws SQLException {
        String owner = Objects.requireNonNull(after.owner());
        if (before.revision() == 0) {
            return insert(
                    leases + " (layout, worker, format_version, revision, owner_token, expires_ms, bound_ms,"
                            + " inherited_ms)",
                    LeaseTableName.KEY,
                    layout,
                    after.worker(),
                    FORMAT_VERSION,
                    after.revision(),
                    owner,
                    after.expires(),
                    after.bound(),
                    after.inherited());
        }
        String update = "UPDATE " + leases + " SET revision = ?, owner_token = ?, expires_ms = ?, bound_ms = ?,"
                + " inherited_ms = ? WHERE layout = ? AND worker = ? AND revision = ? AND bound_ms = ?";
        int changed = session.update(
                dialect.durable(update),
                after.revision(),
                owner,
                after.expires(),
                after.bound(),
                after.inherited(),
                layout,
                after.worker(),
                before.revision(),
                before.bound());
        return changed == 1;
    }

    @Override
    public void release(String layout, long worker, String owner, long lastUsedMillis) throws SQLException {
        String update = "UPDATE " + leases + " SET revision = revision + 1, owner_token = NULL, expires_ms = 0,"
                + " bound_ms = LEAST(bound_ms, GREATEST(inherited_ms, ?))"
                + " WHERE layout = ? AND worker = ? AND owner_token = ? AND format_version = ?";
        session.update(dialect.durable(update), lastUsedMillis, layout, worker, owner, FORMAT_VERSION);
    }

    @Override
    public long now() throws SQLException {
        return session.query(dialect.clockQuery(), row -> row.getLong(1)).get(0);
    }

    @Override
    public boolean isEmpty() throws SQLException {
        return session.text("SELECT max(revision) FROM " + leases).isEmpty();
    }

    @Override
    public Identity identity() throws SQLException {
        return check.identify(session, table);
    }

    @Override
    public Optional<Long> promotedBy() throws SQLException {
        return check.promotedBy(session);
    }

    @Override
    public Optional<History> latestHistory() throws SQLException {
        String query = "SELECT format_version, format_name, layout FROM " + formats
                + " WHERE format_name = (SELECT max(format_name) FROM " + formats + " WHERE format_name LIKE ?)";
        return session.query(query, this::historyOf, HISTORY + "%").stream().findFirst();
    }

    @Override
    public boolean append(History history) throws SQLException {
        return insertFormat(String.format(Locale.ROOT, "%s%09d", HISTORY, history.number()), history.text());
    }

    /** Returns false if the key is taken, unless the database reports that as a {@link SqlFailure#CONFLICT}. */
    private boolean insert(String into, List<String> key, Object... values) throws SQLException {
        String marks = "?" + ", ?".repeat(values.length - 1);
        return session.update(dialect.insertIfAbsent(into, key, marks), values) == 1;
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

    private History historyOf(ResultSet result) throws SQLException {
        requireVersion(result.getInt(1), formats);
        String name = result.getString(2);
        String number = name.substring(HISTORY.length());
        Optional<History> history = number.matches("\\d{9}")
                ? History.parse(Integer.parseInt(number), result.getString(3))
                : Optional.empty();
        return history.orElseThrow(() -> new FlakeException(
                ErrorCode.STORE_INCOMPATIBLE,
                "The row '" + name + "' of " + formats
                        + " is damaged. Delete it while no failover or restore is recent"));
    }

    private static void requireVersion(int version, String table) {
        if (version != FORMAT_VERSION) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    table + " has a row in format " + version + ", and this release reads format " + FORMAT_VERSION
                            + ". Use the release of Flake ID that wrote it, or a later one");
        }
    }
}
