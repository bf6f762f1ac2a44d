package dev.flakeid;

import dev.flakeid.internal.text.InvalidIds;

/** Text, bytes or a number that is not an ID of the expected format. */
public final class InvalidIdException extends IllegalArgumentException implements FlakeError {
    private static final long serialVersionUID = 1L;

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
        this.text = InvalidIds.shorten(text);
        this.position = position;
        this.reason = InvalidIds.opening(this.text) + problem;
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
}
