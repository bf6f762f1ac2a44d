package dev.flakeid.hibernate;

import dev.flakeid.Flakes;
import java.util.Locale;

/** The values of {@code flake.column-check} and {@code flake.query-check}. */
enum CheckMode {
    FAIL,
    WARN,
    OFF;

    static CheckMode of(Flakes flakes) {
        return of(flakes, "flake.column-check");
    }

    static CheckMode ofQueries(Flakes flakes) {
        return of(flakes, "flake.query-check");
    }

    private static CheckMode of(Flakes flakes, String key) {
        return valueOf(flakes.settings()
                .choice(key, "fail", "warn", "off")
                .orElse("fail")
                .toUpperCase(Locale.ROOT));
    }
}
