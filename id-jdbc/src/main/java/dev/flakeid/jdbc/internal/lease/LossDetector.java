package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.jdbc.internal.connection.StoreCalls;
import dev.flakeid.jdbc.internal.lease.LeaseRows.Identity;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices that the database may have lost leases, and records a floor above every bound that it could have granted.
 * It goes by what the database says of itself, and by what this process has seen there before.
 */
final class LossDetector {
    private static final String WENT_BACK = "its lease table has gone back to an older state";

    private volatile @Nullable History seen;

    /** Returns the run that the last call found, or else the current one. */
    History lastSeen(LeaseRows rows, long reach) throws SQLException {
        History last = seen;
        return last != null ? last : current(rows, reach, null);
    }

    /**
     * Returns the current run, which it first records if it is new.
     *
     * @param reach how far ahead the caller may put a bound
     * @param broken a run in which the caller has found less than it was granted
     */
    History current(LeaseRows rows, long reach, @Nullable History broken) throws SQLException {
        while (true) {
            // Read first, so that it is never later than the record below.
            History before = seen;
            Identity identity = rows.identity();
            History latest = rows.latestHistory().orElse(null);
            Optional<String> loss = lossOf(rows, identity, latest, before, broken);
            History next = latest == null || loss.isPresent()
                    ? start(rows, identity, Stream.of(latest, before), reach, loss.isPresent())
                    : amended(latest, identity, reach);
            if (next.equals(latest) || rows.append(next)) {
                boolean isNews = before == null || !before.isSameRunAs(next);
                if (isNews && (loss.isPresent() || next.floor() > rows.now())) {
                    StoreCalls.LOG.log(
                            Level.WARNING,
                            "The database may have lost leases, because "
                                    + loss.orElse("it has just had a failover or a restore")
                                    + ". Processes that hold a lease go on, and others issue no IDs before "
                                    + Instant.ofEpochMilli(next.floor()));
                }
                seen = next;
                return next;
            }
        }
    }

    private static Optional<String> lossOf(
            LeaseRows rows,
            Identity identity,
            @Nullable History latest,
            @Nullable History before,
            @Nullable History broken)
            throws SQLException {
        History known = latest != null ? latest : before;
        if (known == null) {
            return Optional.empty();
        }
        if (differ(known.identity().server(), identity.server())) {
            return Optional.of("another server has taken its place");
        }
        if (latest == null) {
            // Tests empty or drop every table, and their next application should not have to wait.
            return rows.isEmpty() ? Optional.empty() : Optional.of(WENT_BACK);
        }
        if (differ(latest.identity().table(), identity.table())) {
            return Optional.of("its lease table was restored or rebuilt");
        }
        boolean wentBack = before != null && latest.since() < before.since();
        return wentBack || (broken != null && broken.isSameRunAs(latest)) ? Optional.of(WENT_BACK) : Optional.empty();
    }

    private static History start(
            LeaseRows rows, Identity identity, Stream<@Nullable History> known, long reach, boolean lost)
            throws SQLException {
        long now = rows.now();
        // A standby that was promoted a moment ago may have missed even the first record.
        long floor =
                lost ? now + reach : rows.promotedBy().map(time -> time + reach).orElse(0L);
        long since = now;
        int number = 1;
        for (History earlier : known.filter(Objects::nonNull).toList()) {
            if (lost) {
                floor = Math.max(floor, Math.max(earlier.floor(), now + earlier.reach()));
            }
            since = Math.max(since, earlier.since() + 1);
            number = Math.max(number, earlier.number() + 1);
        }
        return new History(number, since, floor, reach, identity);
    }

    /** A process may have a longer reach than those before it, or a role that may see more. */
    private static History amended(History latest, Identity identity, long reach) {
        Identity known = latest.identity();
        Identity merged = new Identity(
                known.server().isEmpty() ? identity.server() : known.server(),
                known.table().isEmpty() ? identity.table() : known.table());
        return reach <= latest.reach() && merged.equals(known)
                ? latest
                : new History(
                        latest.number() + 1, latest.since(), latest.floor(), Math.max(reach, latest.reach()), merged);
    }

    private static boolean differ(String one, String other) {
        return !one.isEmpty() && !other.isEmpty() && !one.equals(other);
    }
}
