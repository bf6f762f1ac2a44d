package dev.flakeid.spi;

/** Issues the IDs of one 64-bit format from inside a store. Thread-safe. */
public interface IdAllotter extends AutoCloseable {
    /**
     * Waits until IDs can be issued, or throws a {@code FlakeException}. It is called at start-up, perhaps more than once,
     * and {@link #close} must end the wait.
     */
    default void awaitReady() {}

    /** Returns exactly this many new IDs, of which there is at least one, or throws a {@code FlakeException}. */
    long[] allot(int count);

    /** Closes any connections of its own. */
    @Override
    default void close() {}
}
