package dev.flakeid.internal.lease;

import dev.flakeid.FlakeException;
import dev.flakeid.internal.sequence.Reservation;
import java.util.Optional;
import java.util.function.LongSupplier;

/** How a worker number is held. The defaults are those of a number that no store knows of. */
public interface WorkerHold {
    /** The latest reservation. Earlier ones stay valid up to their own bounds. */
    Reservation reservation();

    /** The reservation to use for IDs of this time: the latest, unless that starts later and an earlier one serves. */
    default Reservation reservationAt(long millis) {
        return reservation();
    }

    /** Why the latest attempt to extend the reservation failed, if it did. */
    default Optional<FlakeException> failure() {
        return Optional.empty();
    }

    default long renewals() {
        return 0;
    }

    /** Asks for the reservation to be extended now, without waiting for that. */
    default void hurry() {}

    /** Gives the number up. Its generators are sealed by now. */
    default void release(LongSupplier lastUsedMillis) {}
}
