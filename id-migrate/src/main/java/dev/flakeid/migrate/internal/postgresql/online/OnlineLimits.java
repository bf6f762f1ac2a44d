package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.migrate.internal.request.RequestData;
import java.time.Duration;

/**
 * How much an online migration may get in the application's way.
 *
 * @param lockWait how long one attempt to lock may hold others up
 * @param patience how long one step keeps trying
 * @param batchSize about how many rows the backfill changes in one transaction
 * @param pause the rest between two batches
 * @param grace how long instances get to notice that flakes are on, before an identity's sequence is replaced
 */
public record OnlineLimits(Duration lockWait, Duration patience, int batchSize, Duration pause, Duration grace) {
    public static final OnlineLimits DEFAULT = new OnlineLimits(
            Duration.ofMillis(100), Duration.ofMinutes(10), 2000, Duration.ZERO, Duration.ofSeconds(5));

    public OnlineLimits {
        requireWithin("lock wait", lockWait, 1);
        requireWithin("patience", patience, 1);
        requireWithin("pause", pause, 0);
        if (batchSize < 1) {
            throw RequestData.invalid("The batch size must be at least 1, but is " + batchSize);
        }
    }

    private static void requireWithin(String name, Duration value, int leastMillis) {
        if (value.compareTo(Duration.ofMillis(leastMillis)) < 0 || value.compareTo(Duration.ofDays(24)) > 0) {
            throw RequestData.invalid(
                    "The %s must be from %d ms to 24 days, but is %s".formatted(name, leastMillis, value));
        }
    }
}
