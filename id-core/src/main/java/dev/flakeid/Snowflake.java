package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;

/**
 * A 64-bit ID that is written as an unsigned decimal number, such as {@code 1419436607522869256}.
 *
 * <p>Many formats use this type, and so does any declared layout of up to 64 bits. Their epochs differ, so it is the
 * format that reads the time: {@code Formats.DISCORD.instant(id)}.
 */
public final class Snowflake extends Value64 implements IdValue, Comparable<Snowflake> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.DECIMAL.codec(Long.SIZE);

    private Snowflake(long bits) {
        super(bits);
    }

    private Snowflake(byte[] bytes) {
        super(bytes);
    }

    /** Returns the ID of these 64 bits, taken as unsigned. */
    public static Snowflake of(long bits) {
        return new Snowflake(bits);
    }

    /**
     * Returns the ID of 8 bytes, most significant first.
     *
     * @throws InvalidIdException if there are not 8 bytes
     */
    public static Snowflake from(byte[] bytes) {
        return new Snowflake(bytes);
    }

    /**
     * Reads an unsigned decimal number.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static Snowflake parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.SNOWFLAKE);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Snowflake valueOf(String text) {
        return parse(text);
    }

    @Override
    public int compareTo(Snowflake other) {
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
        return Long.toUnsignedString(bits);
    }
}
