package dev.flakeid.cli;

import dev.flakeid.ErrorCode;
import dev.flakeid.InvalidIdException;

/** Users' text as messages quote it. */
final class Shown {
    private static final int LONGEST = 64;

    private Shown() {}

    /** Shortened, and with nothing that a terminal would act on, just as the library quotes it. */
    static String text(String text) {
        return text.length() <= LONGEST && text.chars().allMatch(c -> c >= ' ' && c <= '~')
                ? text
                : new InvalidIdException(ErrorCode.INVALID_INPUT, text, 0, "").text();
    }
}
