package dev.flakeid.spring.internal.number;

import dev.flakeid.Field;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;

/**
 * What an application's 64-bit IDs look like at one moment.
 *
 * @param fallback the default format of a {@code long}, in which an application may read IDs without issuing any
 */
record IssuedIds(List<GeneratorStatus> generators, IdFormat<?> fallback, Instant now) {
    private static final Duration DAY = Duration.ofDays(1);
    private static final Duration CLOCK_SKEW = Duration.ofHours(1);

    static IssuedIds of(Flakes flakes) {
        return TickingClock.paused(() -> new IssuedIds(
                flakes.status().stream()
                        .filter(status -> status.format().bits() == Long.SIZE
                                && status.format().hasTime())
                        .toList(),
                flakes.format(Formats.SNOWFLAKE.name()),
                flakes.clock().instant()));
    }

    /** Whether a format in use has had the time to issue this number. For snowflakes, one hash in eight passes. */
    boolean fitsFormatInUse(long number) {
        return generators.stream().anyMatch(status -> isSince(Instant.MIN, status.format(), number));
    }

    boolean fitsFallback(long number) {
        return isSince(Instant.MIN, fallback, number);
    }

    /** Whether it has this process's worker and a time in the last day. For snowflakes, one hash in 50 million has. */
    boolean isFromThisProcess(long number) {
        return generators.stream()
                .anyMatch(status -> hasWorker(status, number) && isSince(now.minus(DAY), status.format(), number));
    }

    /** Whether it is the Unix time, in nanoseconds, of a moment between so many days before and after now. */
    boolean isNanoTime(long number, int daysBefore, int daysAfter) {
        Instant time = Instant.ofEpochSecond(0, number);
        return time.isAfter(now.minus(DAY.multipliedBy(daysBefore)))
                && time.isBefore(now.plus(DAY.multipliedBy(daysAfter)));
    }

    private <T> boolean isSince(Instant earliest, IdFormat<T> format, long number) {
        if (number < 0) {
            return false;
        }
        try {
            Instant time = format.instant(format.fromLong(number));
            return time.isAfter(earliest) && time.isBefore(now.plus(CLOCK_SKEW));
        } catch (InvalidIdException | FlakeException notOfThisFormat) {
            return false;
        }
    }

    private static boolean hasWorker(GeneratorStatus status, long number) {
        long worker = 0;
        for (Field field : status.format().layout().orElseThrow().fields()) {
            if (field.kind() == Field.Kind.WORKER) {
                worker = (worker << field.bits()) | ((number >>> field.shift()) & ((1L << field.bits()) - 1));
            }
        }
        return status.worker().equals(OptionalLong.of(worker));
    }
}
