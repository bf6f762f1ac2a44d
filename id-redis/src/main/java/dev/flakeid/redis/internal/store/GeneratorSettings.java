package dev.flakeid.redis.internal.store;

import dev.flakeid.spi.Settings;
import java.time.Duration;

/** The general settings that the Redis-side generator obeys, with the defaults that they have in id-core. */
record GeneratorSettings(
        Duration ttl, Duration maxSkew, Duration maxBackward, Duration maxWait, Duration acquireTimeout) {
    static GeneratorSettings of(Settings settings) {
        Duration ttl = settings.duration("flake.lease.ttl").orElse(Duration.ofSeconds(30));
        Duration maxSkew = settings.duration("flake.lease.max-skew").orElse(Duration.ofSeconds(5));
        return new GeneratorSettings(
                ttl,
                maxSkew,
                settings.duration("flake.clock.max-backward").orElse(Duration.ofSeconds(2)),
                settings.duration("flake.clock.max-wait").orElse(Duration.ofSeconds(5)),
                settings.duration("flake.lease.acquire-timeout")
                        .orElse(ttl.plus(maxSkew).plusSeconds(25)));
    }
}
