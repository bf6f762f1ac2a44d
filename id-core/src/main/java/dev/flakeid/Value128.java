package dev.flakeid;

import dev.flakeid.internal.bits.UInt192Math;
import jakarta.xml.bind.annotation.XmlTransient;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The state, order and equality of a value of two words. Its name and fields are part of the serialised form. */
@XmlTransient
abstract class Value128 implements Serializable {
    private static final long serialVersionUID = 1L;

    final long high;
    final long low;

    Value128(long high, long low) {
        this.high = high;
        this.low = low;
    }

    /** Each subclass needs this second constructor too: Spring Data takes a class that has only one for a DTO. */
    Value128(byte[] bytes, int length) {
        UInt192Math.requireLength(bytes, length);
        this.high = UInt192Math.wordBefore(bytes, length - Long.BYTES);
        this.low = UInt192Math.wordBefore(bytes, length);
    }

    final int compareWords(Value128 other) {
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    @Override
    @SuppressWarnings("EqualsGetClass") // The subclasses are final, and distinct kinds of ID.
    public boolean equals(@Nullable Object other) {
        return other != null && other.getClass() == getClass() && compareWords((Value128) other) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(high) + Long.hashCode(low);
    }
}
