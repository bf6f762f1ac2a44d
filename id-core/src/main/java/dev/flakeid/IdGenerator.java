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
     *
     * @throws FlakeException if no ID that is sure to be unique can be issued within that time. Its code says why: the
     *     clock or the lease, a full sequence, an interrupt, or a stop
     */
    T next();

    /**
     * Returns a new 64-bit ID without allocating. It is never negative: after {@link IdFormat#lastLongInstant()} the call
     * fails with {@link ErrorCode#TIME_EXHAUSTED}.
     *
     * @throws FlakeException with {@link ErrorCode#TIME_EXHAUSTED} if the ID would be negative; with
     *     {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format does not have 64 bits; and as {@link #next()} does
     */
    long nextLong();

    /**
     * Returns this many new IDs, in the order of their issue. The wait limit applies to each tick that it waits for.
     *
     * @throws FlakeException with {@link ErrorCode#VALUE_OUT_OF_RANGE} if the count is negative, and as {@link #next()}
     *     does
     */
    List<T> next(int count);

    /**
     * Returns this many new 64-bit IDs, as {@link #next(int)} and {@link #nextLong()} describe.
     *
     * @throws FlakeException as those two do
     */
    long[] nextLongs(int count);

    /**
     * Returns a new ID, or how long to wait before trying again.
     *
     * @throws FlakeException for what waiting would not cure, such as a stop or a clock that stepped far back
     */
    Attempt<T> tryNext();

    /**
     * Returns an ID for another time, as when importing old rows. All but its time and fixed fields is random, so it is in
     * no order with other IDs of that time. Formats that have fewer than 64 such bits refuse.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format has no time or too few such
     *     bits; with {@link ErrorCode#EPOCH_IN_FUTURE} or {@link ErrorCode#TIME_EXHAUSTED} if it cannot hold this
     *     instant; and with {@link ErrorCode#STOPPED} if its {@link Flakes} is stopped or closed
     */
    T nextAt(Instant instant);
}
