package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A KSUID, such as {@code 0vdbMgWkU6slGpLVCqEFwkkZvuW}: 32 bits of seconds and a payload of 128 random bits. There is
 * no order within a second. See {@link Formats#KSUID}, {@link KsuidSequence} and {@link CompressedKsuidSet}.
 */
public final class Ksuid extends Value128 implements IdValue, Comparable<Ksuid> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.BASE62.codec(160);

    static final int BYTES = 20;
    static final int PAYLOAD_BYTES = 16;

    /** The lowest KSUID. */
    public static final Ksuid MIN = new Ksuid(0, 0, 0);

    /** The highest KSUID. */
    public static final Ksuid MAX = new Ksuid(-1, -1, -1);

    private final int seconds;

    Ksuid(long seconds, long high, long low) {
        super(high, low);
        this.seconds = (int) seconds;
    }

    private Ksuid(byte[] bytes) {
        super(bytes, BYTES);
        this.seconds = (int) UInt192Math.wordBefore(bytes, BYTES - PAYLOAD_BYTES);
    }

    /**
     * Returns the KSUID of an instant from 2014-05-13 to 2150-06-19, and a payload of 16 bytes.
     *
     * @throws InvalidIdException if the payload has another length
     * @throws FlakeException with {@link ErrorCode#EPOCH_IN_FUTURE} or {@link ErrorCode#TIME_EXHAUSTED} if the instant
     *     is outside that span
     */
    public static Ksuid of(Instant instant, byte[] payload) {
        UInt192Math.requireLength(payload, PAYLOAD_BYTES);
        return Formats.KSUID.compose(Map.of("time", instant, "payload", new BigInteger(1, payload)));
    }

    /**
     * Returns the ID of 20 stored bytes.
     *
     * @throws InvalidIdException if there are not 20 bytes
     */
    public static Ksuid from(byte[] bytes) {
        return new Ksuid(bytes);
    }

    /**
     * Reads 27 base62 characters.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static Ksuid parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.KSUID);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static Ksuid valueOf(String text) {
        return parse(text);
    }

    /** Returns the second in which this ID was made. */
    public Instant instant() {
        return Formats.KSUID.instant(this);
    }

    /** Returns a copy of the 16 bytes after the time. */
    public byte[] payload() {
        return UInt192Math.toBytes(0, high, low, PAYLOAD_BYTES);
    }

    /** Returns the KSUID that is 1 higher. After {@link #MAX} comes {@link #MIN}, as in Go. */
    public Ksuid next() {
        return plus(BigInteger.ONE);
    }

    /** Returns the KSUID that is 1 lower. Before {@link #MIN} comes {@link #MAX}, as in Go. */
    public Ksuid prev() {
        return plus(BigInteger.ONE.negate());
    }

    long seconds() {
        return Integer.toUnsignedLong(seconds);
    }

    Ksuid plus(BigInteger step) {
        return UInt192Math.fromBigInteger(
                UInt192Math.toBigInteger(seconds(), high, low).add(step), ValueType.KSUID);
    }

    @Override
    public byte[] toBytes() {
        return UInt192Math.toBytes(seconds(), high, low, BYTES);
    }

    @Override
    public int compareTo(Ksuid other) {
        return seconds != other.seconds ? Integer.compareUnsigned(seconds, other.seconds) : compareWords(other);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ksuid id && compareTo(id) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * seconds + super.hashCode();
    }

    @XmlValue
    @Override
    public String getText() {
        return toString();
    }

    @JsonValue
    @Override
    public String toString() {
        return TEXT.encode(seconds(), high, low);
    }
}
