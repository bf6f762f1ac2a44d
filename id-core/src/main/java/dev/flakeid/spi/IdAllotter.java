package dev.flakeid.spi;

import dev.flakeid.FlakeException;

/** Issues the IDs of one 64-bit format from inside a store. Thread-safe. */
public interface IdAllotter extends AutoCloseable {
    /**
     * Waits until IDs can be issued. It is called at start-up, perhaps more than once, and {@link #close} must end the
     * wait.
     *
     * @throws FlakeException if IDs cannot be issued in time
     */
    default void awaitReady() {}

    /**
     * Returns exactly this many new IDs, of which there is at least one.
     *
     * @throws FlakeException if the store cannot issue them
     */
    long[] allot(int count);

    /** Closes any connections of its own. */
    @Override
    default void close() {}
}
