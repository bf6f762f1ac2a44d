package dev.flakeid.cli.internal.io;

import dev.flakeid.internal.text.InvalidIds;

/** Users' text as messages quote it. */
public final class SafeText {
    private SafeText() {}

    /** Shortened, and with nothing that a terminal would act on, just as the library quotes it. */
    public static String text(String text) {
        return InvalidIds.shorten(text);
    }
}
