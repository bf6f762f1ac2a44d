package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;

/**
 * A tsuid, such as {@code D6zWpFyMJGc}: 64 bits in 11 base64url characters. The values sort by time, but that text does
 * not. See {@link Formats#TSUID}.
 */
public final class Tsuid extends Value64 implements IdValue, Comparable<Tsuid> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.BASE64URL.codec(Long.SIZE);

    private Tsuid(long bits) {
        super(bits);
    }

    private Tsuid(byte[] bytes) {
        super(bytes);
    }

    /** Returns the ID of these 64 bits, taken as unsigned. */
    public static Tsuid of(long bits) {
        return new Tsuid(bits);
    }

    /**
     * Returns the ID of 8 bytes, most significant first.
     *
     * @throws InvalidIdException if there are not 8 bytes
     */
    public static Tsuid from(byte[] bytes) {
        return new Tsuid(bytes);
    }

    /**
     * Reads 11 base64url characters.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static Tsuid parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.TSUID);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Tsuid valueOf(String text) {
        return parse(text);
    }

    @Override
    public int compareTo(Tsuid other) {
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
