package dev.flakeid.fuzz;

import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Random;

/** Valid IDs to start from, the same in every run. */
public final class Samples {
    public static final Clock CLOCK = Clock.fixed(Instant.parse("2026-01-01T00:00:00Z"), ZoneOffset.UTC);

    private Samples() {}

    public static <T> T of(IdFormat<T> format) {
        try (Flakes flakes = Flakes.builder()
                .set("flake.worker-id", "1")
                .clock(CLOCK)
                .random(new Random(1))
                .build()) {
            return flakes.generator(format).next();
        }
    }

    public static <T> String text(IdFormat<T> format) {
        return format.print(of(format));
    }

    public static <T> byte[] bytes(IdFormat<T> format) {
        return format.toBytes(of(format));
    }
}
