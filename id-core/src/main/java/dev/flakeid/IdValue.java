package dev.flakeid;

import java.io.Serializable;

/**
 * An ID value of this library. Each is final, immutable and thread-safe, compares as its unsigned bytes do, and has a
 * static {@code parse(CharSequence)} that reads what {@code toString()} writes and a static {@code from(byte[])} that
 * reads what {@link #toBytes()} returns.
 *
 * <p>Each also has a static {@code valueOf(String)} for frameworks, and Jackson 2 and 3 write and read it as its text
 * with no set-up.
 *
 * <p>A value does not know which format issued it. To read its time or fields, ask that {@link IdFormat}.
 */
public sealed interface IdValue extends Serializable
        permits Aphora, ClusterId, Flake, Ksuid, Scru128, Snowflake, Tsid, Tsuid, TypeId, Ulid, Xid {
    /** Returns a copy of the bytes as they are stored. */
    byte[] toBytes();

    /**
     * Returns what {@code toString()} does, so that a mapper that writes bean properties keeps the whole ID.
     *
     * @since 0.2
     */
    // Each value type declares it again: some mappers see neither a default method nor one of a hidden superclass.
    default String getText() {
        return toString();
    }
}
