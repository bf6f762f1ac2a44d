package dev.flakeid.migrate.internal.analysis;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/**
 * The lowest 64-bit ID that the application may issue from now on. Every old ID must be below it.
 *
 * @param margin how far behind a machine's clock may be without going below it
 */
record NewIdFloor(BigInteger id, Duration margin) {
    private static final Duration USUAL_MARGIN = Duration.ofDays(1);
    private static final Duration YOUNGEST_EPOCH = Duration.ofHours(1);

    /** The time since a recent epoch is split: its first half is room for the old IDs, and its second is the margin. */
    static <T> NewIdFloor of(IdFormat<T> format, Instant now) {
        Instant epoch = format.layout().orElseThrow().epoch();
        Duration age = Duration.between(epoch, now);
        if (age.compareTo(YOUNGEST_EPOCH) < 0) {
            throw new FlakeException(
                    age.isNegative() ? ErrorCode.EPOCH_IN_FUTURE : ErrorCode.MIGRATION_BLOCKED,
                    ("The epoch of %s, %s, is %s, so its first IDs are small numbers and could repeat old ones."
                                    + " Give the format an earlier epoch if it has issued no IDs yet, or migrate after %s")
                            .formatted(
                                    format.name(),
                                    epoch,
                                    age.isNegative() ? "in the future" : "less than an hour ago",
                                    epoch.plus(YOUNGEST_EPOCH)));
        }
        Duration margin = Collections.min(List.of(USUAL_MARGIN, age.dividedBy(2)));
        return new NewIdFloor(format.toBigInteger(format.lowest(now.minus(margin))), margin);
    }

    boolean hasRecentEpoch() {
        return margin.compareTo(USUAL_MARGIN) < 0;
    }
}
