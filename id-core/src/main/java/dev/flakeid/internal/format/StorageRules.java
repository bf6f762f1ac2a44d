package dev.flakeid.internal.format;

import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import java.time.Instant;

/** Which column holds a format's IDs where the application does not say. Users' columns follow it, so it never changes. */
public final class StorageRules {
    /** A fixed date rather than today's, so that no format's default column ever changes. */
    private static final Instant SIGN_BIT_CUTOFF = Instant.parse("2026-01-01T00:00:00Z");

    private StorageRules() {}

    /** Whether the IDs go in a {@code bigint}. Those of any other 64-bit format reach the sign bit, and need a {@code numeric}. */
    public static boolean isBigint(IdFormat<?> format) {
        if (format.bits() != Long.SIZE) {
            return false;
        }
        Layout layout = format.layout().orElseThrow();
        return layout.bits() < Long.SIZE
                || (format.hasTime()
                        && format.lastLongInstant().isAfter(layout.epoch())
                        && format.lastLongInstant().isAfter(SIGN_BIT_CUTOFF));
    }
}
