package dev.flakeid;

import org.jspecify.annotations.Nullable;

/** A failure other than a malformed ID, for which see {@link InvalidIdException}. */
public final class FlakeException extends RuntimeException implements FlakeError {
    private static final long serialVersionUID = 1L;

    private final ErrorCode code;
    private final String reason;

    /** Creates an exception; the reason should name the value found and the fix. */
    public FlakeException(ErrorCode code, String reason) {
        this(code, reason, null);
    }

    /** Creates an exception with a cause. */
    public FlakeException(ErrorCode code, String reason, @Nullable Throwable cause) {
        super("[" + code + "] " + reason, cause);
        this.code = code;
        this.reason = reason;
    }

    @Override
    public ErrorCode code() {
        return code;
    }

    @Override
    public String reason() {
        return reason;
    }
}
