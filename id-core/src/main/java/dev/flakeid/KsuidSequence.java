package dev.flakeid;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Up to 65,536 ordered KSUIDs that differ from a base ID only in their last two bytes, as Go's {@code ksuid.Sequence}
 * issues them. The first may be below the base, and one of them is the base itself. Thread-safe.
 */
public final class KsuidSequence {
    private static final int LAST = 0xFFFF;

    private final Ksuid base;
    private final AtomicInteger issued = new AtomicInteger();

    private KsuidSequence(Ksuid base) {
        this.base = base;
    }

    /** Returns a sequence that starts with the base's last two bytes set to zero. */
    public static KsuidSequence of(Ksuid base) {
        return new KsuidSequence(base);
    }

    /**
     * Returns the next ID.
     *
     * @throws FlakeException with {@link ErrorCode#SEQUENCE_EXHAUSTED} after the last
     */
    public Ksuid next() {
        int index = issued.getAndUpdate(count -> Math.min(count, LAST) + 1);
        if (index > LAST) {
            throw new FlakeException(
                    ErrorCode.SEQUENCE_EXHAUSTED,
                    "The sequence of " + base + " has issued its 65,536 IDs. Start another from a new KSUID");
        }
        return at(index);
    }

    /** Returns the lowest ID that is still to come, or {@link #upperBound()} once none is. */
    public Ksuid lowerBound() {
        return at(Math.min(issued.get(), LAST));
    }

    /** Returns the last ID of the sequence. */
    public Ksuid upperBound() {
        return at(LAST);
    }

    private Ksuid at(int index) {
        return new Ksuid(base.seconds(), base.high, (base.low & ~LAST) | index);
    }
}
