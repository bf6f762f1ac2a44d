package dev.flakeid.internal.bits;

import java.math.BigInteger;

/** A mask or a template that is worked out once, in the form that {@link UInt192Math} describes. */
public record UInt192(long top, long high, long low) {
    public static UInt192 of(BigInteger number) {
        return UInt192Math.fromBigInteger(number, UInt192::new);
    }
}
