package dev.flakeid.spi;

/** Issues the IDs of one 64-bit format from inside a store. Thread-safe. */
public interface IdAllotter extends AutoCloseable {
    /** Returns exactly this many new IDs, of which there is at least one, or throws a {@code FlakeException}. */
    long[] allot(int count);

    /** Closes any connections of its own. */
    @Override
    default void close() {}
}
