package dev.flakeid.internal.text;

import dev.flakeid.ErrorCode;
import dev.flakeid.InvalidIdException;
import java.util.Locale;

/** The commonest reasons why text is not an ID. */
public final class InvalidIds {
    private static final int SHOWN_CHARACTERS = 64;

    private InvalidIds() {}

    public static InvalidIdException character(CharSequence text, int position, String expected) {
        return new InvalidIdException(
                ErrorCode.INVALID_CHARACTER,
                text,
                position,
                "'" + shorten(text.subSequence(position, position + 1)) + "' at index " + position + " is not "
                        + expected);
    }

    static InvalidIdException length(CharSequence text, String expected) {
        return new InvalidIdException(
                ErrorCode.INVALID_LENGTH, text, 0, "its length is " + text.length() + ", but must be " + expected);
    }

    public static InvalidIdException overflow(CharSequence text, int bits) {
        return new InvalidIdException(ErrorCode.VALUE_OUT_OF_RANGE, text, 0, "it does not fit in " + bits + " bits");
    }

    /** What the reason of every {@link InvalidIdException} starts with. */
    public static String opening(String shortened) {
        return "Invalid ID \"" + shortened + "\": ";
    }

    /** The reason without the input, for a caller that shows the input itself. */
    public static String problemOf(InvalidIdException e) {
        return e.reason().substring(opening(e.text()).length());
    }

    /** The text, safe to log. */
    public static String shorten(CharSequence text) {
        StringBuilder shown = new StringBuilder();
        int index = 0;
        for (; index < text.length() && shown.length() < SHOWN_CHARACTERS; index++) {
            char c = text.charAt(index);
            shown.append(c >= ' ' && c <= '~' ? String.valueOf(c) : String.format(Locale.ROOT, "\\u%04x", (int) c));
        }
        return index < text.length() ? shown + "..." : shown.toString();
    }
}
