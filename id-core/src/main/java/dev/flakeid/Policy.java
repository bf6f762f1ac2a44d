package dev.flakeid;

import dev.flakeid.spi.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The settings about clocks and leases, checked, and with their defaults. */
record Policy(
        Optional<Duration> configuredMaxBackward,
        Duration maxWait,
        Optional<Path> timeHint,
        Duration ttl,
        Duration maxSkew,
        Duration acquireTimeout,
        WorkerRange leasedWorkers) {

    private static final Duration SHORTEST_TTL = Duration.ofMillis(100);
    private static final Duration LONGEST_TTL = Duration.ofDays(1);

    /** Worker numbers from one to another, both included. */
    record WorkerRange(long first, long last) {
        /** Every store can hold such a number exactly, even in a double. */
        static final WorkerRange ALL = new WorkerRange(0, Words.mask(53));

        private static final Pattern TEXT = Pattern.compile("(\\d{1,15})(?:\\s*-\\s*(\\d{1,15}))?");

        static WorkerRange parse(String text) {
            Matcher range = TEXT.matcher(text);
            if (range.matches()) {
                long first = Long.parseLong(range.group(1));
                long last = range.group(2) == null ? first : Long.parseLong(range.group(2));
                if (first <= last) {
                    return new WorkerRange(first, last);
                }
            }
            throw new IllegalArgumentException("not a range");
        }

        WorkerRange within(WorkerRange other) {
            return new WorkerRange(Math.max(first, other.first), Math.min(last, other.last));
        }

        @Override
        public String toString() {
            return first + "-" + last;
        }
    }

    static Policy of(Settings settings) {
        Duration ttl = settings.duration("flake.lease.ttl").orElse(Duration.ofSeconds(30));
        if (ttl.compareTo(SHORTEST_TTL) < 0 || ttl.compareTo(LONGEST_TTL) > 0) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING, "flake.lease.ttl is " + ttl + ", but it must be from 100ms to 1d");
        }
        Duration maxSkew = settings.duration("flake.lease.max-skew").orElse(Duration.ofSeconds(5));
        return new Policy(
                settings.duration("flake.clock.max-backward"),
                settings.duration("flake.clock.max-wait").orElse(Duration.ofSeconds(5)),
                settings.parsed("flake.time-hint", "the path of a file", Policy::file),
                ttl,
                maxSkew,
                // Long enough to outlast a crashed holder of the same number.
                settings.duration("flake.lease.acquire-timeout")
                        .orElse(ttl.plus(maxSkew).plusSeconds(25)),
                settings.parsed("flake.lease.workers", "a range such as 16-1023", WorkerRange::parse)
                        .orElse(WorkerRange.ALL));
    }

    Duration maxBackward(BitFormat<?> format) {
        return format.has(Trait.SCRU128_RULES) ? configuredMaxBackward.orElse(Duration.ofSeconds(10)) : maxBackward();
    }

    Duration maxBackward() {
        return configuredMaxBackward.orElse(Duration.ofSeconds(2));
    }

    private static Path file(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("empty");
        }
        return Path.of(text);
    }
}
