package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;

/** An Aphora ID, such as {@code 0eHHz1--abHr}: 72 bits. See {@link Formats#APHORA}. */
public final class Aphora extends Value128 implements IdValue, Comparable<Aphora> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.PUSH_ID.codec(72);

    Aphora(long high, long low) {
        super(high, low);
    }

    private Aphora(byte[] bytes) {
        super(bytes, 9);
    }

    /**
     * Returns the ID of 9 stored bytes.
     *
     * @throws InvalidIdException if there are not 9 bytes
     */
    public static Aphora from(byte[] bytes) {
        return new Aphora(bytes);
    }

    /**
     * Reads 12 push-ID characters.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static Aphora parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.APHORA);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Aphora valueOf(String text) {
        return parse(text);
    }

    @Override
    public byte[] toBytes() {
        return UInt192Math.toBytes(0, high, low, 9);
    }

    @Override
    public int compareTo(Aphora other) {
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
