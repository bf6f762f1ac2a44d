package dev.flakeid.jdbc.internal.dialect;

/** What the lease store makes of a database's error. */
public enum SqlFailure {
    /** The statement lost a race and did nothing. */
    CONFLICT,
    MISSING_TABLE,
    MISSING_COLUMN,
    DENIED,
    OTHER
}
