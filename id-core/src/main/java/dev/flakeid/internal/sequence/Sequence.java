package dev.flakeid.internal.sequence;

import dev.flakeid.internal.bits.UInt192Math;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The last tick and count issued under one layout and worker. They are packed in one long, the <em>position</em>, which
 * only ever rises, and only by compare-and-set: that alone keeps IDs distinct within the JVM.
 */
public final class Sequence {
    /** Before the first tick, and not full, so that the first ID's count starts as any other tick's would. */
    private static final long UNUSED = -2;

    public final AtomicLong position = new AtomicLong(UNUSED);

    /** Positions count ticks from here, because a tick since the epoch and a count may not fit together. */
    public final long firstTick;

    public final long lastTick;
    public final AtomicReference<RandomStartCounter.Start> counterStart =
            new AtomicReference<>(RandomStartCounter.Start.NONE);

    /** All who draw from this sequence claim a fixed number as one owner. */
    public final OwnerToken owner = new OwnerToken();

    private final Timeline timeline;

    public Sequence(Timeline timeline, long nowTick) {
        long span = Long.MAX_VALUE >>> timeline.countBits;
        this.timeline = timeline;
        this.firstTick = Math.max(0, nowTick - span / 8);
        this.lastTick = firstTick + Math.min(span, Reservation.FOREVER);
    }

    public long tickOf(long position) {
        return firstTick + (position >> timeline.countBits);
    }

    /** The time of the latest ID, or {@link Reservation#NEVER}. */
    public long lastUsedMillis() {
        long last = position.get();
        return last < 0 ? Reservation.NEVER : timeline.startMillis(tickOf(last));
    }

    /** Gives up the rest of this position's tick. */
    public void skipRestOfTick(long from) {
        position.accumulateAndGet((from & ~UInt192Math.mask(timeline.countBits)) | timeline.lastCount, Math::max);
    }
}
