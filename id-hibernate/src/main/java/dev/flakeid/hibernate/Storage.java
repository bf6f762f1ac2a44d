package dev.flakeid.hibernate;

/** The kind of column that holds an ID. In each of them, time-leading IDs sort by time. */
public enum Storage {
    /**
     * {@link #BIGINT} up to 64 bits, or {@link #NUMERIC} for a format that uses the sign bit from the start. {@link #UUID}
     * at 128 bits on PostgreSQL and H2. {@link #TEXT} for a format that has no bytes. Otherwise {@link #BINARY}.
     */
    AUTO,
    /** A signed 64-bit integer. */
    BIGINT,
    /** An unsigned decimal number of as many digits as the format needs. */
    NUMERIC,
    /** The database's own UUID type. MariaDB's and SQL Server's reorder bytes, and suit only some RFC UUIDs. */
    UUID,
    /** {@code bytea}, or {@code binary(n)} of the format's exact length. */
    BINARY,
    /** The format's fixed-width text, under a binary collation. */
    TEXT
}
