package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.connection.StoreCalls;
import dev.flakeid.jdbc.internal.lease.LeaseRows.Row;
import dev.flakeid.jdbc.internal.lease.LeaseRows.Snapshot;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Leases by compare-and-set: a claim reads its range, decides, and writes one row if that has not changed since.
 *
 * <p>It remembers what it has granted. While such a lease runs, nobody else can have been given the number, whatever
 * the database has lost, so its holder goes on. Every other claim starts above the {@linkplain History#floor floor}.
 */
final class Grantor {
    /**
     * How much longer than its ttl a lease runs where numbers are plentiful. A failover often outlasts the ttl, and a
     * holder whose lease had run out would have to wait for the floor.
     */
    private static final Duration SPARE_TIME = Duration.ofMinutes(10);

    private record Holder(String layout, String owner) {}

    /** A row as it was last written. */
    private record Held(Row row, History history, boolean roomy, long writtenNanos) {}

    /** The terms on which a claim gets the row that it found. */
    private record Offer(Row found, long revision, long inherited, boolean roomy) {
        Row rowFor(Claim claim, long now) {
            Duration length = roomy ? claim.ttl().plus(SPARE_TIME) : claim.ttl();
            return new Row(
                    found.worker(),
                    revision + 1,
                    claim.owner(),
                    Math.max(found.expires(), now + length.toMillis()),
                    Math.max(Math.max(found.bound(), inherited), claim.boundMillis()),
                    inherited);
        }
    }

    private final Map<Holder, Held> granted = new ConcurrentHashMap<>();
    private final LossDetector detector = new LossDetector();
    private final IntUnaryOperator randomBelow;

    Grantor(IntUnaryOperator randomBelow) {
        this.randomBelow = randomBelow;
    }

    Optional<Grant> claim(LeaseRows rows, Claim claim) throws SQLException {
        long reach = claim.ttl().plus(claim.maxSkew()).toMillis();
        int lostRaces = 0;
        while (true) {
            // Read before the rows, so that a row which is older than it shows a loss.
            Held held = heldBy(claim);
            History before = detector.lastSeen(rows, reach);
            Snapshot range = rows.read(claim);
            requireBoundInReach(claim, range.now());
            History history;
            try {
                history = detector.current(rows, reach, held != null && isLost(held, range) ? held.history() : null);
            } catch (FlakeException unusable) {
                return Optional.of(whileRestoring(rows, held, range, unusable));
            }
            if (!history.isSameRunAs(before)) {
                // The rows may be from either side of the loss.
                continue;
            }
            Optional<Offer> offer = held != null && mayGoOn(held, range)
                    ? Optional.of(goOn(held, range))
                    : choose(claim, range, lostRaces++).map(row -> begin(row, claim, held, range, history));
            if (offer.isEmpty()) {
                return Optional.empty();
            }
            Row row = offer.get().rowFor(claim, range.now());
            if (rows.replace(claim.layout(), offer.get().found(), row)) {
                granted.put(
                        new Holder(claim.layout(), claim.owner()),
                        new Held(row, history, offer.get().roomy(), System.nanoTime()));
                return Optional.of(new Grant(row.worker(), row.inherited()));
            }
        }
    }

    /** Call it before the row is released. */
    void forget(String layout, String owner) {
        granted.remove(new Holder(layout, owner));
    }

    /** Whether the claim renews a lease that has at least a third of its ttl left. */
    boolean canWait(Claim claim) {
        Held held = heldBy(claim);
        return held != null
                && System.nanoTime() - held.writtenNanos() < claim.ttl().toNanos() / 3 * 2;
    }

    private @Nullable Held heldBy(Claim claim) {
        Held held = granted.get(new Holder(claim.layout(), claim.owner()));
        return held != null
                        && held.row().worker() >= claim.firstWorker()
                        && held.row().worker() <= claim.lastWorker()
                ? held
                : null;
    }

    /**
     * A restore builds the table's key last, and until then nothing is written. A lease that still runs is extended all
     * the same: the next claim that succeeds first records the loss, with a floor above this bound.
     */
    private static Grant whileRestoring(LeaseRows rows, @Nullable Held held, Snapshot range, FlakeException unusable)
            throws SQLException {
        if (unusable.code() != ErrorCode.STORE_NOT_PREPARED
                || held == null
                || !mayGoOn(held, range)
                || rows.latestHistory()
                        .filter(latest -> latest.since() > held.history().since())
                        .isPresent()) {
            throw unusable;
        }
        StoreCalls.LOG.log(Level.WARNING, "The lease goes on for a few minutes at most. " + unusable.reason());
        return new Grant(held.row().worker(), held.row().inherited());
    }

    private Optional<Row> choose(Claim claim, Snapshot range, int lostRaces) {
        Optional<Row> own = range.rows().stream()
                .filter(row -> claim.owner().equals(row.owner()))
                .findFirst();
        if (own.isPresent()) {
            return own;
        }
        List<Row> free = NumberChoice.among(claim, range, lostRaces);
        return free.isEmpty() ? Optional.empty() : Optional.of(free.get(randomBelow.applyAsInt(free.size())));
    }

    private static Offer goOn(Held held, Snapshot range) {
        Row found = range.of(held.row().worker());
        return new Offer(
                found,
                Math.max(found.revision(), held.row().revision()),
                Math.max(found.inherited(), held.row().inherited()),
                held.roomy());
    }

    private static Offer begin(Row found, Claim claim, @Nullable Held held, Snapshot range, History history) {
        long inherited = claim.owner().equals(found.owner()) ? found.inherited() : found.bound();
        // A renewal's range of one says nothing of how many numbers are free.
        boolean roomy = held != null ? held.roomy() : NumberChoice.isRoomy(claim, range);
        return new Offer(found, found.revision(), Math.max(inherited, history.floor()), roomy);
    }

    /** The row is older than the one that was written, or another has it although the lease still runs. */
    private static boolean isLost(Held held, Snapshot range) {
        Row found = range.of(held.row().worker());
        return found.revision() < held.row().revision()
                || (held.row().expires() > range.now() && found.owner() != null && !isOwn(held, found));
    }

    /** The lease still runs, and the row is its own or that of an earlier holder. A later one has inherited more. */
    private static boolean mayGoOn(Held held, Snapshot range) {
        Row found = range.of(held.row().worker());
        boolean isEarlier = found.revision() < held.row().revision()
                && found.inherited() <= held.row().inherited();
        return held.row().expires() > range.now() && (isOwn(held, found) || isEarlier);
    }

    private static boolean isOwn(Held held, Row found) {
        return found.owner() != null && found.owner().equals(held.row().owner());
    }

    private static void requireBoundInReach(Claim claim, long now) {
        long ahead = claim.boundMillis() - claim.ttl().toMillis() - now;
        if (ahead > claim.maxSkew().toMillis()) {
            throw new FlakeException(
                    ErrorCode.CLOCK_SKEW,
                    "This machine's clock is " + ahead + " ms ahead of the database's, and flake.lease.max-skew allows "
                            + claim.maxSkew().toMillis() + " ms. Synchronise the two clocks");
        }
    }
}
