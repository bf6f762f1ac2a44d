package dev.flakeid;

/** What every exception of this library has: a code that stays the same from release to release. */
public interface FlakeError {
    /** Returns the code, which also opens the message, in square brackets. */
    ErrorCode code();

    /** Returns the message without the code. */
    String reason();
}
