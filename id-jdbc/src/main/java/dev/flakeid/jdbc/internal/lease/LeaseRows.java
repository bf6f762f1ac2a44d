package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.spi.Claim;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where leases are written. Each write is conditional and atomic, so it is right at any isolation level. */
interface LeaseRows {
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
    record Snapshot(long now, List<Row> rows) {
        Row of(long worker) {
            return rows.stream()
                    .filter(row -> row.worker() == worker)
                    .findFirst()
                    .orElse(Row.unused(worker));
        }
    }

    /** What tells this copy of the rows from another. A part that the database does not tell is empty. */
    record Identity(String server, String table) {}

    Snapshot read(Claim claim) throws SQLException;

    /** Writes a row unless it has changed. */
    boolean replace(String layout, Row before, Row after) throws SQLException;

    void release(String layout, long worker, String owner, long lastUsedMillis) throws SQLException;

    /** Returns the store's time. */
    long now() throws SQLException;

    boolean isEmpty() throws SQLException;

    Identity identity() throws SQLException;

    /** Returns a time by which the server's latest promotion had happened, if it can tell that there was one. */
    Optional<Long> promotedBy() throws SQLException;

    Optional<History> latestHistory() throws SQLException;

    /** Returns false if its number is taken. */
    boolean append(History history) throws SQLException;
}
