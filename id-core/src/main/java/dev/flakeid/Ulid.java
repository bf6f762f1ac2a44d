package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.bits.Digests;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;

/**
 * A ULID, such as {@code 01ARZ3NDEKTSV4RRFFQ69G5FAV}: 48 bits of Unix milliseconds and 80 random bits. See
 * {@link Formats#ULID}, and {@link IdGenerator#nextAt} for a ULID at a given instant.
 */
public final class Ulid extends Value128 implements IdValue, Comparable<Ulid> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.CROCKFORD.codec(128);

    Ulid(long high, long low) {
        super(high, low);
    }

    private Ulid(byte[] bytes) {
        super(bytes, 16);
    }

    /** Returns the ID of these upper and lower 64 bits. */
    public static Ulid of(long high, long low) {
        return new Ulid(high, low);
    }

    /** Returns the ID that has the same 128 bits. */
    public static Ulid from(UUID uuid) {
        return new Ulid(uuid.getMostSignificantBits(), uuid.getLeastSignificantBits());
    }

    /**
     * Returns the ID of 16 stored bytes.
     *
     * @throws InvalidIdException if there are not 16 bytes
     */
    public static Ulid from(byte[] bytes) {
        return new Ulid(bytes);
    }

    /**
     * Reads 26 Crockford characters in either case.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static Ulid parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.ULID);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Ulid valueOf(String text) {
        return parse(text);
    }

    /**
     * Returns the ULID of Lucee's hash mode, whose random part is the first 10 bytes of the key's SHA-256. The same
     * arguments always give the same ID.
     *
     * @throws FlakeException with {@link ErrorCode#EPOCH_IN_FUTURE} or {@link ErrorCode#TIME_EXHAUSTED} if a ULID
     *     cannot hold this instant
     */
    public static Ulid fromHash(Instant instant, String key) {
        byte[] hash = Digests.of("SHA-256").digest(key.getBytes(StandardCharsets.UTF_8));
        return Formats.ULID.compose(Map.of("time", instant, "random", new BigInteger(1, Arrays.copyOf(hash, 10))));
    }

    /** Returns a valid version 4 UUID. Six bits are overwritten, so the ULID cannot be recovered from it. */
    public UUID toUuid4() {
        return new UUID((high & ~0xF000L) | 0x4000L, (low & UInt192Math.mask(62)) | Long.MIN_VALUE);
    }

    /** Returns the time that {@link Formats#ULID} reads in this ID. */
    public Instant instant() {
        return Formats.ULID.instant(this);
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
    public int compareTo(Ulid other) {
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
