package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;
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
    @JsonCreator
    public static Xid parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.XID);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Xid valueOf(String text) {
        return parse(text);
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

    @XmlValue
    @Override
    public String getText() {
        return toString();
    }

    @JsonValue
    @Override
    public String toString() {
        return TEXT.encode(0, high, low);
    }

    private Object readResolve() {
        return from(toBytes());
    }
}
