package dev.flakeid.spring;

import dev.flakeid.Flakes;
import dev.flakeid.spring.internal.number.TickingClock;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Random;

/**
 * For tests only: makes every run issue the same IDs, given the same calls in the same order.
 *
 * <pre>
 * &#64;DataJpaTest
 * &#64;Import(RepeatableIds.class)
 * class PostRepositoryTest { ... }
 * </pre>
 *
 * <p>The worker is 1 and is not leased, the random source is seeded, and the clock starts at 2030-01-01T00:00:00Z and
 * moves on by a millisecond each time that it is read. Tests that share an application context share one series.
 */
public final class RepeatableIds implements FlakesCustomizer {
    private static final System.Logger LOG = System.getLogger(RepeatableIds.class.getName());
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    /** Creates the customizer, which also works on a builder outside Spring. */
    public RepeatableIds() {}

    @Override
    public void customize(Flakes.Builder builder) {
        LOG.log(Level.WARNING, "RepeatableIds is on: every run issues the same IDs. Use it only in tests");
        builder.clock(new TickingClock(START).withZone(ZoneOffset.UTC))
                .random(new Random(0))
                .set("flake.worker-id", "1")
                .set("flake.lease.store", "none")
                // A made-up time in the hint file would stop the real application.
                .settings(Collections.singletonMap("flake.time-hint", null));
    }
}
