package dev.flakeid;

import dev.flakeid.internal.bits.UInt192Math;
import jakarta.xml.bind.annotation.XmlTransient;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The state and equality of a 64-bit value. Its name and field are part of the serialised form. */
@XmlTransient
abstract class Value64 implements Serializable {
    private static final long serialVersionUID = 1L;

    final long bits;

    Value64(long bits) {
        this.bits = bits;
    }

    /** Each subclass needs this second constructor too: Spring Data takes a class that has only one for a DTO. */
    Value64(byte[] bytes) {
        UInt192Math.requireLength(bytes, Long.BYTES);
        this.bits = UInt192Math.wordBefore(bytes, Long.BYTES);
    }

    /** Returns the 64 bits, which read as a negative number if the top one is set. */
    public long toLong() {
        return bits;
    }

    /** Returns the 8 bytes, most significant first. */
    public byte[] toBytes() {
        return UInt192Math.toBytes(0, 0, bits, Long.BYTES);
    }

    @Override
    @SuppressWarnings("EqualsGetClass") // The subclasses are final, and distinct kinds of ID.
    public boolean equals(@Nullable Object other) {
        return other != null && other.getClass() == getClass() && ((Value64) other).bits == bits;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(bits);
    }
}
