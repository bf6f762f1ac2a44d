package dev.flakeid;

import java.time.Instant;
import java.util.List;

/**
 * Issues the IDs of one format. Thread-safe. Get one from {@link Flakes#generator}.
 *
 * <p>Where the format has a leading time and a sequence or counter, every ID is greater than all that this generator
 * returned before the call. Where uniqueness cannot be assured, a call throws a {@link FlakeException}.
 *
 * @param <T> the type of the IDs
 */
public interface IdGenerator<T> {
    /** Returns the format, as the settings adjusted it. */
    IdFormat<T> format();

    /**
     * Returns a new ID. If none can be issued yet, as when this tick's sequence is full, it waits interruptibly for at
     * most {@code flake.clock.max-wait}.
     */
    T next();

    /**
     * Returns a new 64-bit ID without allocating. It is never negative: after {@link IdFormat#lastLongInstant()} the call
     * fails with {@link ErrorCode#TIME_EXHAUSTED}.
     */
    long nextLong();

    /** Returns this many new IDs, in the order of their issue. The wait limit applies to each tick that it waits for. */
    List<T> next(int count);

    /** Returns this many new 64-bit IDs, as {@link #next(int)} and {@link #nextLong()} describe. */
    long[] nextLongs(int count);

    /** Returns a new ID, or how long to wait before trying again. What waiting would not cure is thrown. */
    Attempt<T> tryNext();

    /**
     * Returns an ID for another time, as when importing old rows. All but its time and fixed fields is random, so it is in
     * no order with other IDs of that time. Formats that have fewer than 64 such bits refuse.
     */
    T nextAt(Instant instant);
}
