package dev.flakeid.hibernate;

import dev.flakeid.Flakes;
import java.util.Locale;

/** The values of {@code flake.column-check}. */
enum CheckMode {
    FAIL,
    WARN,
    OFF;

    static CheckMode of(Flakes flakes) {
        return valueOf(flakes.settings()
                .choice("flake.column-check", "fail", "warn", "off")
                .orElse("fail")
                .toUpperCase(Locale.ROOT));
    }
}
