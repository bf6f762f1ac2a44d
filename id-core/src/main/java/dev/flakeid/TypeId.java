package dev.flakeid;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.flakeid.internal.bits.UInt192Math;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.xml.bind.annotation.XmlValue;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A TypeID, such as {@code user_01h455vb4pex5vsknk084sn02q}: a prefix that names a type, and a UUID. The prefix is not
 * among the stored bytes. Values compare by prefix and then by those bytes. See {@link Formats#TYPEID}.
 */
public final class TypeId extends Value128 implements IdValue, Comparable<TypeId> {
    private static final long serialVersionUID = 1L;

    private final String prefix;

    TypeId(String prefix, long high, long low) {
        super(high, low);
        this.prefix = prefix;
    }

    private TypeId(byte[] bytes) {
        super(bytes, 16);
        this.prefix = "";
    }

    /**
     * Returns a TypeID.
     *
     * @param prefix up to 63 of {@code a-z} and {@code _}, with a letter at each end; may be empty
     * @throws InvalidIdException if the prefix is malformed
     */
    public static TypeId of(String prefix, UUID uuid) {
        TypeIdType.requirePrefix(prefix, prefix.length());
        return new TypeId(prefix, uuid.getMostSignificantBits(), uuid.getLeastSignificantBits());
    }

    /**
     * Returns the ID of 16 stored bytes, without a prefix.
     *
     * @throws InvalidIdException if there are not 16 bytes
     */
    public static TypeId from(byte[] bytes) {
        return new TypeId(bytes);
    }

    /**
     * Reads a TypeID with any prefix.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    @JsonCreator
    public static TypeId parse(CharSequence text) {
        return Formats.TYPEID.parse(text);
    }

    /**
     * Does what {@link #parse} does, under the name that frameworks look for.
     *
     * @throws InvalidIdException if the text is not such an ID
     * @since 0.2
     */
    @JsonbCreator
    public static TypeId valueOf(String text) {
        return parse(text);
    }

    /** Returns the prefix, without the underscore after it. */
    public String prefix() {
        return prefix;
    }

    /** Returns the UUID, which is of version 7 if it was generated. */
    public UUID toUuid() {
        return new UUID(high, low);
    }

    @Override
    public byte[] toBytes() {
        return UInt192Math.toBytes(0, high, low, 16);
    }

    @Override
    public int compareTo(TypeId other) {
        int byPrefix = prefix.compareTo(other.prefix);
        return byPrefix != 0 ? byPrefix : compareWords(other);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TypeId id && compareTo(id) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * prefix.hashCode() + super.hashCode();
    }

    @XmlValue
    @Override
    public String getText() {
        return toString();
    }

    @JsonValue
    @Override
    public String toString() {
        return Formats.TYPEID.print(this);
    }

    private Object readResolve() {
        return of(prefix, toUuid());
    }
}
