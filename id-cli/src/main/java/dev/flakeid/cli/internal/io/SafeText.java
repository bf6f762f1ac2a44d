package dev.flakeid.cli.internal.io;

import dev.flakeid.ErrorCode;
import dev.flakeid.InvalidIdException;

/** Users' text as messages quote it. */
public final class SafeText {
    private static final int LONGEST = 64;

    private SafeText() {}

    /** Shortened, and with nothing that a terminal would act on, just as the library quotes it. */
    public static String text(String text) {
        return text.length() <= LONGEST && text.chars().allMatch(c -> c >= ' ' && c <= '~')
                ? text
                : new InvalidIdException(ErrorCode.INVALID_INPUT, text, 0, "").text();
    }
}
