package dev.flakeid.internal.lease;

import dev.flakeid.FlakeException;
import dev.flakeid.internal.sequence.Reservation;
import java.util.Optional;
import java.util.function.LongSupplier;

/** How a worker number is held. The defaults are those of a number that no store knows of. */
public interface WorkerHold {
    /** Why an attempt to extend the reservation failed, and {@link System#nanoTime} when it began. */
    record RenewalFailure(FlakeException cause, long beganNanos) {}

    /** The latest reservation. Earlier ones stay valid up to their own bounds. */
    Reservation reservation();

    /** The reservation to use for IDs of this time: the latest, unless that starts later and an earlier one serves. */
    default Reservation reservationAt(long millis) {
        return reservation();
    }

    /** Why the latest attempt to extend the reservation failed, if it did. */
    default Optional<RenewalFailure> failure() {
        return Optional.empty();
    }

    default long renewals() {
        return 0;
    }

    /** Asks for the reservation to be extended now, without waiting for that. */
    default void hurry() {}

    /** Has the listener told when the rest of a reservation must not be used after all. */
    default void whenAbandoned(Runnable listener) {}

    /** Gives the number up. Its generators are sealed by now. */
    default void release(LongSupplier lastUsedMillis) {}
}
