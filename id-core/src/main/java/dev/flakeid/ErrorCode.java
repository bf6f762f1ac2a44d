package dev.flakeid;

/** The stable codes of this library's exceptions. Later releases may add codes, and never rename one. */
public enum ErrorCode {
    /** The text or the bytes of an ID are too short or too long. */
    INVALID_LENGTH,
    /** The text of an ID has a character that does not belong there. */
    INVALID_CHARACTER,
    /** The text of an ID lacks its format's prefix, or the prefix is malformed. */
    INVALID_PREFIX,
    /** The check symbol of a Crockford number is wrong. */
    INVALID_CHECK_SYMBOL,
    /** An ID's fixed bits, such as a UUID's version, are not those of its format. */
    WRONG_FORMAT,
    /** A number does not fit its ID, field or column. */
    VALUE_OUT_OF_RANGE,
    /** A compressed KSUID set is truncated or malformed. */
    INVALID_COMPRESSED_SET,
    /** An input file cannot be read or decoded. */
    INVALID_INPUT,

    /** A {@code flake.*} key is not known. */
    UNKNOWN_SETTING,
    /** A setting has a value that cannot be used. */
    INVALID_SETTING,
    /** No format has this name. */
    UNKNOWN_FORMAT,
    /** A declared layout does not fit, or a generator was asked for one whose IDs would not be unique. */
    INVALID_LAYOUT,
    /** The format has no such thing: the time of a random ID, or a {@code long} of a 128-bit one. */
    UNSUPPORTED_BY_FORMAT,

    /** The clock stepped back by more than {@code flake.clock.max-backward}. */
    CLOCK_MOVED_BACKWARD,
    /** The tick's sequence is full, and the next tick is further away than {@code flake.clock.max-wait}. */
    SEQUENCE_EXHAUSTED,
    /** The time is before the format's epoch. */
    EPOCH_IN_FUTURE,
    /** The time is past the last that the format, or a positive {@code long}, can hold. */
    TIME_EXHAUSTED,
    /** The thread was interrupted while it waited. Its interrupt flag is set again. */
    INTERRUPTED,
    /** The {@link Flakes} is stopped or closed. */
    STOPPED,

    /** A narrow format needs a worker number, and there is neither a setting nor a store to lease one from. */
    WORKER_REQUIRED,
    /** The worker number does not fit the format's field. */
    WORKER_OUT_OF_RANGE,
    /** The worker strategy would have to fold a wide value into a narrow field. */
    WORKER_STRATEGY_UNSAFE,
    /** The worker strategy found nothing to derive a number from. */
    WORKER_UNAVAILABLE,
    /** The application's own check refused the worker number. */
    WORKER_REJECTED,
    /** Another process holds this fixed or derived worker number. */
    WORKER_IN_USE,
    /** Every number in {@code flake.lease.workers} is held. */
    WORKERS_EXHAUSTED,

    /** The lease's time bound has passed and could not be renewed. */
    LEASE_EXPIRED,
    /** The clock has not yet passed the time that the number's earlier holder reserved. */
    LEASE_NOT_STARTED,
    /** This machine's clock is too far ahead of the store's. */
    CLOCK_SKEW,
    /** The store knows this format under another layout or epoch. */
    LAYOUT_CHANGED,
    /** The store cannot be reached, or failed. */
    STORE_UNAVAILABLE,
    /** The store's table is missing and could not be created. */
    STORE_NOT_PREPARED,
    /** The store holds data of a later release, or of another program, that cannot be shared. */
    STORE_INCOMPATIBLE,

    /** The time hint file is damaged. */
    TIME_HINT_DAMAGED,
    /** Another process holds the time hint file. */
    TIME_HINT_LOCKED,
    /** The time hint file cannot be read or written. */
    TIME_HINT_UNAVAILABLE,
    /** The clock is earlier than the time in the time hint file. */
    CLOCK_BEHIND_HINT,

    /** An annotated attribute has a type, format and storage that cannot work together. */
    INVALID_MAPPING,
    /** A column in the database cannot hold or order its IDs. */
    COLUMN_MISMATCH,
    /** A query uses an ID in a way that could match the wrong row. */
    UNSAFE_QUERY,
    /** The operation is not available on this database. */
    UNSUPPORTED_DATABASE,

    /** The key is still a serial, and must be migrated first. */
    MIGRATION_REQUIRED,
    /** The migration was asked for something that does not exist or makes no sense. */
    MIGRATION_INVALID_REQUEST,
    /** The plan has a finding that is refused, or that needs a decision. */
    MIGRATION_BLOCKED,
    /** Another migrator is at work, or a table's lock could not be had in time. */
    MIGRATION_LOCKED,
    /** A step of the migration failed. */
    MIGRATION_FAILED,
    /** The database differs from what was recorded before the migration. */
    VERIFICATION_FAILED
}
