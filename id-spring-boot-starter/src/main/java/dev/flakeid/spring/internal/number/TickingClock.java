package dev.flakeid.spring.internal.number;

import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** The clock of repeatable IDs, which moves on by a millisecond each time that it is read. */
public final class TickingClock implements InstantSource {
    private static final ThreadLocal<Boolean> PAUSED = ThreadLocal.withInitial(() -> false);

    private final Instant start;
    private final AtomicLong readings = new AtomicLong();

    public TickingClock(Instant start) {
        this.start = start;
    }

    /** Lets a check read the time without changing the series of IDs that a test expects. */
    static <T> T paused(Supplier<T> check) {
        PAUSED.set(true);
        try {
            return check.get();
        } finally {
            PAUSED.remove();
        }
    }

    @Override
    public Instant instant() {
        return start.plusMillis(readings.getAndAdd(PAUSED.get() ? 0 : 1));
    }
}
