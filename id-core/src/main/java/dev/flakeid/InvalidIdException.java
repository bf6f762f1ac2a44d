package dev.flakeid;

import java.util.Locale;

/** Text, bytes or a number that is not an ID of the expected format. */
public final class InvalidIdException extends IllegalArgumentException implements FlakeError {
    private static final long serialVersionUID = 1L;
    private static final int SHOWN_CHARACTERS = 64;

    private final ErrorCode code;
    private final String reason;
    private final String text;
    private final int position;

    /**
     * Creates an exception.
     *
     * @param text the input, of which a shortened copy is kept
     * @param position the index of the character at fault, or 0 where the input as a whole is
     * @param problem what is wrong, without the input itself
     */
    public InvalidIdException(ErrorCode code, CharSequence text, int position, String problem) {
        this.code = code;
        this.text = shorten(text);
        this.position = position;
        this.reason = "Invalid ID \"" + this.text + "\": " + problem;
    }

    static InvalidIdException character(CharSequence text, int position, String expected) {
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

    static InvalidIdException overflow(CharSequence text, int bits) {
        return new InvalidIdException(ErrorCode.VALUE_OUT_OF_RANGE, text, 0, "it does not fit in " + bits + " bits");
    }

    @Override
    public ErrorCode code() {
        return code;
    }

    @Override
    public String reason() {
        return reason;
    }

    @Override
    public String getMessage() {
        return "[" + code + "] " + reason;
    }

    /** Returns the input, safe to log: cut to 64 characters, with all but printable ASCII escaped. */
    public String text() {
        return text;
    }

    /** Returns the index of the character at fault, or 0 where the input as a whole is. */
    public int position() {
        return position;
    }

    private static String shorten(CharSequence text) {
        StringBuilder shown = new StringBuilder();
        int index = 0;
        for (; index < text.length() && shown.length() < SHOWN_CHARACTERS; index++) {
            char c = text.charAt(index);
            shown.append(c >= ' ' && c <= '~' ? String.valueOf(c) : String.format(Locale.ROOT, "\\u%04x", (int) c));
        }
        return index < text.length() ? shown + "..." : shown.toString();
    }
}
