package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;
import java.time.Instant;
import java.util.UUID;

/** A SCRU128 ID, such as {@code 036z951mhjikzik2gsl81gr7l}. See {@link Formats#SCRU128}. */
public final class Scru128 extends Value128 implements IdValue, Comparable<Scru128> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.BASE36_PADDED.codec(128);

    Scru128(long high, long low) {
        super(high, low);
    }

    private Scru128(byte[] bytes) {
        super(bytes, 16);
    }

    /** Returns the ID of these upper and lower 64 bits. */
    public static Scru128 of(long high, long low) {
        return new Scru128(high, low);
    }

    /** Returns the ID that has the same 128 bits. */
    public static Scru128 from(UUID uuid) {
        return new Scru128(uuid.getMostSignificantBits(), uuid.getLeastSignificantBits());
    }

    /**
     * Returns the ID of 16 stored bytes.
     *
     * @throws InvalidIdException if there are not 16 bytes
     */
    public static Scru128 from(byte[] bytes) {
        return new Scru128(bytes);
    }

    /**
     * Reads 25 base36 characters in either case.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static Scru128 parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.SCRU128);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Scru128 valueOf(String text) {
        return parse(text);
    }

    /** Returns the time that {@link Formats#SCRU128} reads in this ID. */
    public Instant instant() {
        return Formats.SCRU128.instant(this);
    }

    /** Returns the stored bits as they are, so without an RFC version or variant. */
    public UUID toUuid() {
        return new UUID(high, low);
    }

    @Override
    public byte[] toBytes() {
        return UInt192Math.toBytes(0, high, low, 16);
    }

    @Override
    public int compareTo(Scru128 other) {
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
}
