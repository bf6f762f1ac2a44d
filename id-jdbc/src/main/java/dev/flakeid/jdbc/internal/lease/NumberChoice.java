package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.jdbc.internal.lease.LeaseRows.Row;
import dev.flakeid.jdbc.internal.lease.LeaseRows.Snapshot;
import dev.flakeid.spi.Claim;
import java.util.ArrayList;
import java.util.List;

/**
 * Which numbers a new holder picks from. They are high, since numbers set by hand tend to be low; and they are many, so
 * that a holder whose lease was lost unnoticed is seldom met by the next.
 */
final class NumberChoice {
    private static final int SHARE_OF_RANGE = 8;
    private static final int USUAL_CHOICE = 128;
    private static final int SMALLEST_ROOMY_RANGE = 128;

    /** Each lost race widens the choice fourfold, up to this power of two, so that a crowd spreads out. */
    private static final int WIDEST_CHOICE_BITS = 12;

    private NumberChoice() {}

    /** The highest free numbers whose bound has passed, or else the other free ones. */
    static List<Row> among(Claim claim, Snapshot range, int lostRaces) {
        long most = Math.max(
                Math.min(USUAL_CHOICE, sizeOf(claim) / SHARE_OF_RANGE),
                1L << Math.min(WIDEST_CHOICE_BITS, 2 * lostRaces));
        List<Row> ready = new ArrayList<>();
        List<Row> waiting = new ArrayList<>();
        long next = claim.lastWorker();
        for (Row row : range.rows()) {
            addUnused(ready, next, row.worker() + 1, most);
            List<Row> group = row.bound() <= range.now() ? ready : waiting;
            if (row.isFree(range.now()) && group.size() < most) {
                group.add(row);
            }
            next = row.worker() - 1;
        }
        addUnused(ready, next, claim.firstWorker(), most);
        return ready.isEmpty() ? waiting : ready;
    }

    /** Whether so many numbers are free that nobody will miss one for a while. */
    static boolean isRoomy(Claim claim, Snapshot range) {
        long taken =
                range.rows().stream().filter(row -> !row.isFree(range.now())).count();
        return sizeOf(claim) >= SMALLEST_ROOMY_RANGE && taken < sizeOf(claim) / SHARE_OF_RANGE;
    }

    private static long sizeOf(Claim claim) {
        return claim.lastWorker() - claim.firstWorker() + 1;
    }

    private static void addUnused(List<Row> ready, long highest, long lowest, long most) {
        for (long worker = highest; worker >= lowest && ready.size() < most; worker--) {
            ready.add(Row.unused(worker));
        }
    }
}
