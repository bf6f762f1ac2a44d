package dev.flakeid.internal.generator;

import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.lease.IssueWindow;
import dev.flakeid.internal.sequence.Entropy;
import dev.flakeid.internal.sequence.Sequence;
import dev.flakeid.internal.sequence.Timeline;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The one clock-and-sequence algorithm. It takes positions from a {@link Sequence} with one reading of the clock and one
 * compare-and-set. It only says no when it cannot: {@link WindowKeeper} finds out why.
 */
final class PositionAllocator {
    static final long BLOCKED = -1;

    /** Enough for an even spread modulo 1024, and leaves a Snowflake three quarters of its tick. */
    private static final long USUAL_SPREAD = 1024;

    /** From this size a sequence has room to start anywhere in its lower half, which also sets xid processes apart. */
    private static final long ROOMY_SEQUENCE = 1 << 20;

    private static final int BACK_OFF_SPINS = 64;

    private final Timeline timeline;
    private final long epochMillis;
    private final long tickMillis;
    private final Clock clock;
    private final long maxBackwardMillis;
    private final int countBits;
    private final long countMask;
    private final long lastCount;
    private final long spreadMask;
    private final long spreadSalt;
    private final AtomicLong clockSteps = new AtomicLong();
    private final AtomicLong tickOfLastStep = new AtomicLong(-1);

    PositionAllocator(Timeline timeline, Clock clock, Entropy random, long maxBackwardMillis, boolean spread) {
        this.timeline = timeline;
        this.epochMillis = timeline.startMillis(0);
        this.tickMillis = timeline.tickMillis;
        this.clock = clock;
        this.maxBackwardMillis = maxBackwardMillis;
        this.countBits = timeline.countBits;
        this.countMask = UInt192Math.mask(countBits);
        this.lastCount = timeline.lastCount;
        long size = 1L << timeline.sequenceBits;
        long starts = size >= ROOMY_SEQUENCE ? size / 2 : Math.min(USUAL_SPREAD, size / 4);
        this.spreadMask = spread ? Math.max(0, starts - 1) : 0;
        this.spreadSalt = spread ? random.nextLong() : 0;
    }

    /** Takes up to {@code wanted} consecutive positions, and returns the first or {@link #BLOCKED}. */
    long take(IssueWindow window, int wanted) {
        // Read before the clock, so that a later tick here means a step back and not a faster thread.
        long last = window.position().get();
        if (timeline.unitsPerTick > 1) {
            return takeWithinMillisecond(window, wanted, last);
        }
        long millis = clock.millis();
        // A short cut through the loop below, for a tick that has begun and has room.
        long tick = window.origin() + (last >> countBits);
        long age = millis - epochMillis - tick * tickMillis;
        if (age >= 0 && age < tickMillis && wanted <= lastCount - (last & countMask) && window.holds(tick)) {
            if (window.position().compareAndSet(last, last + wanted)) {
                return unlessSealed(window, last + 1);
            }
            return take(window, wanted, afterBackingOff(window), millis, 0);
        }
        noteAnyStep(window, last, millis);
        return take(window, wanted, last, millis, 0);
    }

    private long takeWithinMillisecond(IssueWindow window, int wanted, long last) {
        Instant now = clock.instant();
        long unit = now.get(ChronoField.NANO_OF_SECOND) % 1_000_000 / timeline.unitNanos;
        noteAnyStep(window, last, now.toEpochMilli());
        return take(window, wanted, last, now.toEpochMilli(), unit << timeline.sequenceBits);
    }

    private long take(IssueWindow window, int wanted, long last, long millis, long lowestCount) {
        Sequence sequence = window.sequence();
        long nowTick = timeline.tickOf(millis);
        while (true) {
            long tick = sequence.tickOf(last);
            long count = last & countMask;
            if (nowTick > tick) {
                tick = nowTick;
                count = lowestCount + (count == lastCount ? 0 : spread(tick));
            } else if (count == lastCount || isBeyondAllowance(tick, millis)) {
                return BLOCKED;
            } else {
                count = nowTick == tick ? Math.max(count + 1, lowestCount) : count + 1;
            }
            if (!window.holds(tick) || window.session().isSealed()) {
                return BLOCKED;
            }
            long first = (tick - sequence.firstTick) << countBits | count;
            if (sequence.position.compareAndSet(last, first + Math.min(wanted - 1, lastCount - count))) {
                return unlessSealed(window, first);
            }
            last = afterBackingOff(window);
        }
    }

    /** A stop seals and then reads the position; this is the reverse. So it sees this ID, or this call sees it. */
    private static long unlessSealed(IssueWindow window, long position) {
        return window.session().isSealed() ? BLOCKED : position;
    }

    /** Leaves the winner of a race alone for a moment: passing the cache line to and fro costs more than an ID. */
    private static long afterBackingOff(IssueWindow window) {
        for (int i = 0; i < BACK_OFF_SPINS; i++) {
            Thread.onSpinWait();
        }
        return window.position().get();
    }

    /** How many positions {@link #take} took. */
    int taken(long first, int wanted) {
        return (int) Math.min(wanted, lastCount - (first & countMask) + 1);
    }

    boolean isFull(long position) {
        return (position & countMask) == lastCount;
    }

    boolean isBeyondAllowance(long lastTick, long nowMillis) {
        return timeline.startMillis(lastTick) - nowMillis > maxBackwardMillis;
    }

    long maxBackwardMillis() {
        return maxBackwardMillis;
    }

    long clockSteps() {
        return clockSteps.get();
    }

    private void noteAnyStep(IssueWindow window, long last, long millis) {
        long fromTick = window.sequence().tickOf(last);
        if (timeline.tickOf(millis) < fromTick
                && tickOfLastStep.get() != fromTick
                && tickOfLastStep.getAndSet(fromTick) != fromTick) {
            clockSteps.incrementAndGet();
        }
    }

    /** A well-mixed function of the tick: even, but no secret, and cheaper than a random source. */
    private long spread(long tick) {
        long mixed = (tick + spreadSalt) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L;
        mixed = (mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L;
        return mixed >>> 32 & spreadMask;
    }
}
