package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.bits.ErlangHash;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.xml.bind.annotation.XmlValue;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.UUID;

/**
 * A 128-bit ID in Pleroma's text, such as {@code 9n2ciuz1wdesFnrGJU}. {@link Formats#FLAKE} issues it with 64 bits of
 * Unix milliseconds, 48 of worker and 16 of sequence. Declared layouts of 65 to 128 bits use this type too.
 *
 * <p>A flake whose upper 64 bits are zero is an old integer ID. It is written as that number, {@code 42}, and sorts
 * before every issued flake. Any other is written in base62, and padded with zeros to 22 characters if it would be
 * shorter than 18 or all digits. So up to 20 digits always mean an integer, and the 22-character form always parses.
 */
public final class Flake extends Value128 implements IdValue, Comparable<Flake> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.FLAKE.codec(128);

    /** The flake whose bits are all zero. It is written {@code 0}, and is the ID of an old row 0. */
    public static final Flake NIL = new Flake(0, 0);

    Flake(long high, long low) {
        super(high, low);
    }

    private Flake(byte[] bytes) {
        super(bytes, 16);
    }

    /** Returns the ID of these upper and lower 64 bits. */
    public static Flake of(long high, long low) {
        return new Flake(high, low);
    }

    /** Returns the ID that has the same 128 bits. */
    public static Flake from(UUID uuid) {
        return new Flake(uuid.getMostSignificantBits(), uuid.getLeastSignificantBits());
    }

    /**
     * Returns the ID of 16 stored bytes.
     *
     * @throws InvalidIdException if there are not 16 bytes
     */
    public static Flake from(byte[] bytes) {
        return new Flake(bytes);
    }

    /**
     * Reads base62 or an unsigned decimal number.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static Flake parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.FLAKE);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Flake valueOf(String text) {
        return parse(text);
    }

    /**
     * Returns an old integer ID as a flake, padded with zeros.
     *
     * @throws InvalidIdException if it is negative
     */
    public static Flake of(long oldId) {
        if (oldId < 0) {
            throw new InvalidIdException(ErrorCode.VALUE_OUT_OF_RANGE, Long.toString(oldId), 0, "it is negative");
        }
        return new Flake(0, oldId);
    }

    /**
     * Returns the flake that Pleroma derives for something created elsewhere, such as a remote post: the same key and
     * millisecond always give the same ID. The key is hashed to 27 bits, so two keys of one millisecond collide once in
     * 134 million times.
     *
     * @throws FlakeException with {@link ErrorCode#EPOCH_IN_FUTURE} or {@link ErrorCode#TIME_EXHAUSTED} if a flake
     *     cannot hold this instant
     */
    public static Flake backdate(String key, Instant instant) {
        long worker = ErlangHash.of(key.getBytes(StandardCharsets.UTF_8));
        return new Flake(Formats.FLAKE.lowest(instant).high, worker << 16 | 1);
    }

    /** Returns whether this is an old integer ID, whose {@link #instant()} means nothing. */
    @JsonbTransient
    public boolean isInteger() {
        return high == 0;
    }

    /** Returns the time that {@link Formats#FLAKE} reads in this ID. */
    public Instant instant() {
        return Formats.FLAKE.instant(this);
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
    public int compareTo(Flake other) {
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
