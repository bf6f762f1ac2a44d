package dev.flakeid.migrate.internal.request;

/** Something that a message asks its reader to do. An {@link Advice} puts it in that reader's terms. */
public enum Remedy {
    /** Accept a finding. Its subject is the finding's ID. */
    ACCEPT,
    /** Replace a finding's SQL. Its subject is the finding's ID. */
    REPLACE,
    /** Look at a finding's SQL. Its subject is the finding's ID. */
    SHOW_DEFINITION,
    /** Declare a reference. Its subjects are the column and the table. */
    REFERENCE,
    /** Say that a column is no reference. Its subject is the column. */
    DISMISS,
    /** Name a key's sequence. Its subjects are the table and the sequence. */
    SEQUENCE,
    PLAN,
    RUN_OFFLINE,
    RESUME_OFFLINE,
    VERIFY,
    /** Choose the online mode. */
    ONLINE_MODE,
    PREPARE,
    RESUME_ONLINE,
    ROLLBACK,
    ENABLE,
    FINISH,
    LOCK_TIMEOUT,
    LOCK_WAIT,
    PATIENCE
}
