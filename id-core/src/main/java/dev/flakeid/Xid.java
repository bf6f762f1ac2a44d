package dev.flakeid;

import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import java.time.Instant;

/** An xid, such as {@code 9m4e2mr0ui3e8a215n4g}: 96 bits. See {@link Formats#XID}. */
public final class Xid extends Value128 implements IdValue, Comparable<Xid> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.BASE32HEX.codec(96);

    Xid(long high, long low) {
        super(high, low);
    }

    private Xid(byte[] bytes) {
        super(bytes, 12);
    }

    /**
     * Returns the ID of 12 stored bytes.
     *
     * @throws InvalidIdException if there are not 12 bytes
     */
    public static Xid from(byte[] bytes) {
        return new Xid(bytes);
    }

    /**
     * Reads 20 lower-case base32hex characters.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    public static Xid parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.XID);
    }

    /** Returns the time that {@link Formats#XID} reads in this ID. */
    public Instant instant() {
        return Formats.XID.instant(this);
    }

    @Override
    public byte[] toBytes() {
        return UInt192Math.toBytes(0, high, low, 12);
    }

    @Override
    public int compareTo(Xid other) {
        return compareWords(other);
    }

    @Override
    public String toString() {
        return TEXT.encode(0, high, low);
    }

    private Object readResolve() {
        return from(toBytes());
    }
}
