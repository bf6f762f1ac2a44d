package dev.flakeid.internal.settings;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.format.FormatQuirk;
import dev.flakeid.spi.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The settings about clocks and leases, checked, and with their defaults. */
public record TimingSettings(
        Optional<Duration> configuredMaxBackward,
        boolean continuesAfterStepBack,
        Duration maxWait,
        Optional<Path> timeHint,
        Duration ttl,
        Duration maxSkew,
        Duration acquireTimeout,
        WorkerRange leasedWorkers) {

    public static final String CONTINUE = "flake.clock.on-backward=continue";

    private static final Duration SHORTEST_TTL = Duration.ofMillis(100);
    private static final Duration LONGEST_TTL = Duration.ofDays(1);

    public static TimingSettings of(Settings settings) {
        Duration ttl = settings.duration("flake.lease.ttl").orElse(Duration.ofSeconds(30));
        if (ttl.compareTo(SHORTEST_TTL) < 0 || ttl.compareTo(LONGEST_TTL) > 0) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING, "flake.lease.ttl is " + ttl + ", but it must be from 100ms to 1d");
        }
        Duration maxSkew = settings.duration("flake.lease.max-skew").orElse(Duration.ofSeconds(5));
        return new TimingSettings(
                settings.duration("flake.clock.max-backward"),
                settings.choice("flake.clock.on-backward", "fail", "continue")
                        .orElse("fail")
                        .equals("continue"),
                settings.duration("flake.clock.max-wait").orElse(Duration.ofSeconds(5)),
                settings.parsed("flake.time-hint", "the path of a file", TimingSettings::file),
                ttl,
                maxSkew,
                // Long enough to outlast a crashed holder of the same number.
                settings.duration("flake.lease.acquire-timeout")
                        .orElse(ttl.plus(maxSkew).plusSeconds(25)),
                settings.parsed("flake.lease.workers", "a range such as 16-1023", WorkerRange::parseNonEmpty)
                        .orElse(WorkerRange.ALL));
    }

    public Duration maxBackward(BitModel<?> format) {
        return format.has(FormatQuirk.SCRU128_RULES)
                ? configuredMaxBackward.orElse(Duration.ofSeconds(10))
                : maxBackward();
    }

    public Duration maxBackward() {
        return configuredMaxBackward.orElse(Duration.ofSeconds(2));
    }

    private static Path file(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("empty");
        }
        return Path.of(text);
    }
}
