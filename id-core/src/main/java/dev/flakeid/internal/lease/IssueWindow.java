package dev.flakeid.internal.lease;

import dev.flakeid.internal.sequence.Reservation;
import dev.flakeid.internal.sequence.Sequence;
import java.util.concurrent.atomic.AtomicLong;

/**
 * All that a call needs in order to issue an ID, fixed for the ticks from {@code firstTick} to {@code lastTick}.
 *
 * @param position with {@code origin}: the sequence's position and first tick, one pointer nearer
 * @param orderFloor the first tick at which this worker's IDs are above all that the generator issued under another
 * @param high with {@code low}: the bits of the worker, the constants and the given fields
 */
public record IssueWindow(
        GeneratorSession session,
        WorkerAssignment assignment,
        Reservation reservation,
        Sequence sequence,
        AtomicLong position,
        long origin,
        long firstTick,
        long lastTick,
        long orderFloor,
        long high,
        long low) {

    public boolean holds(long tick) {
        return tick >= firstTick && tick <= lastTick;
    }

    /** Returns a copy that holds no tick. */
    public IssueWindow closed() {
        return new IssueWindow(
                session,
                assignment,
                reservation,
                sequence,
                position,
                origin,
                firstTick,
                firstTick - 1,
                orderFloor,
                high,
                low);
    }
}
