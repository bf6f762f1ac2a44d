package dev.flakeid.hibernate.internal.mapping;

import dev.flakeid.Flakes;
import java.util.Locale;

/** The values of {@code flake.column-check} and {@code flake.query-check}. */
public enum CheckMode {
    FAIL,
    WARN,
    OFF;

    public static CheckMode of(Flakes flakes) {
        return of(flakes, "flake.column-check");
    }

    public static CheckMode ofQueries(Flakes flakes) {
        return of(flakes, "flake.query-check");
    }

    private static CheckMode of(Flakes flakes, String key) {
        return valueOf(flakes.settings()
                .choice(key, "fail", "warn", "off")
                .orElse("fail")
                .toUpperCase(Locale.ROOT));
    }
}
