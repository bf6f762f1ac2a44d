package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;

/** A TSID, such as {@code 0AWE5HZP3SKTK}: 64 bits in 13 Crockford characters. See {@link Formats#TSID}. */
public final class Tsid extends Value64 implements IdValue, Comparable<Tsid> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.CROCKFORD.codec(Long.SIZE);

    private Tsid(long bits) {
        super(bits);
    }

    private Tsid(byte[] bytes) {
        super(bytes);
    }

    /** Returns the ID of these 64 bits, taken as unsigned. */
    public static Tsid of(long bits) {
        return new Tsid(bits);
    }

    /**
     * Returns the ID of 8 bytes, most significant first.
     *
     * @throws InvalidIdException if there are not 8 bytes
     */
    public static Tsid from(byte[] bytes) {
        return new Tsid(bytes);
    }

    /**
     * Reads 13 Crockford characters in either case.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static Tsid parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.TSID);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Tsid valueOf(String text) {
        return parse(text);
    }

    @Override
    public int compareTo(Tsid other) {
        return Long.compareUnsigned(bits, other.bits);
    }

    @XmlValue
    @Override
    public String getText() {
        return toString();
    }

    @JsonValue
    @Override
    public String toString() {
        return TEXT.encode(0, 0, bits);
    }
}
