package dev.flakeid;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@link IdGenerator#tryNext()}: an ID, or how long to wait for one.
 *
 * @param <T> the type of the ID
 */
public final class Attempt<T> {
    private final @Nullable T id;
    private final Duration retryAfter;

    Attempt(@Nullable T id, Duration retryAfter) {
        this.id = id;
        this.retryAfter = retryAfter;
    }

    /** Returns the ID, if one was issued. */
    public Optional<T> id() {
        return Optional.ofNullable(id);
    }

    /** Returns when to try again; zero if an ID was issued. */
    public Duration retryAfter() {
        return retryAfter;
    }

    @Override
    public String toString() {
        return id != null ? id.toString() : "retry after " + retryAfter;
    }
}
