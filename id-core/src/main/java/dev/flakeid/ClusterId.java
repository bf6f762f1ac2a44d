package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.bits.UInt192Math;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;
import java.time.Instant;
import java.util.UUID;

/**
 * A ClusterId V1, such as {@code CYE8WWSVDXM33HWZJY99V00000}. See {@link Formats#CLUSTERID}.
 *
 * <p>Its bytes are stored least significant first, so neither they, its text nor {@link #compareTo} sort by time.
 */
public final class ClusterId extends Value128 implements IdValue, Comparable<ClusterId> {
    private static final long serialVersionUID = 1L;

    ClusterId(long high, long low) {
        super(high, low);
    }

    private ClusterId(byte[] bytes) {
        super(bytes, 16);
    }

    /**
     * Returns the ID that has the same 128 bits.
     *
     * @throws InvalidIdException if the version in these bits is not 1
     */
    public static ClusterId from(UUID uuid) {
        return Formats.CLUSTERID.fromUuid(uuid);
    }

    /**
     * Returns the ID of 16 stored bytes.
     *
     * @throws InvalidIdException if there are not 16 bytes, or their version is not 1
     */
    public static ClusterId from(byte[] bytes) {
        return Formats.CLUSTERID.bitFormat().checked(new ClusterId(bytes));
    }

    /**
     * Reads 26 Crockford characters, least significant first.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static ClusterId parse(CharSequence text) {
        return Formats.CLUSTERID.parse(text);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static ClusterId valueOf(String text) {
        return parse(text);
    }

    /** Returns the time that {@link Formats#CLUSTERID} reads in this ID. */
    public Instant instant() {
        return Formats.CLUSTERID.instant(this);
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
    public int compareTo(ClusterId other) {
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
        return Formats.CLUSTERID.print(this);
    }

    private Object readResolve() {
        return from(toBytes());
    }
}
