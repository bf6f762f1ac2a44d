package dev.flakeid.jdbc.internal.dialect;

/** What the lease store makes of a database's error. */
public enum SqlFailure {
    /** The statement lost a race and did nothing. */
    CONFLICT,
    MISSING_TABLE,
    MISSING_COLUMN,
    MISSING_KEY,
    DENIED,
    /** The server takes no writes, as a standby does not. */
    READ_ONLY,
    OTHER
}
