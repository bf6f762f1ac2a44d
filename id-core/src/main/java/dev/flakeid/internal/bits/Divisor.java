package dev.flakeid.internal.bits;

import java.math.BigInteger;

/** Divides by a fixed number with multiplications, which the JIT does by itself only for a constant. */
public record Divisor(long value, long reciprocal, int shift) {
    /** For a number from 4 that will divide numbers below 2^61. */
    public static Divisor of(long value) {
        int log = Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
        BigInteger reciprocal = BigInteger.ONE.shiftLeft(62 + log).divide(BigInteger.valueOf(value));
        return new Divisor(value, reciprocal.longValue() + 1, log - 2);
    }

    public long divide(long dividend) {
        return Math.multiplyHigh(dividend, reciprocal) >>> shift;
    }

    /** Divides two words by one, after Möller and Granlund, "Improved division by invariant integers". */
    public record Wide(long value, long reciprocal, int shift) {
        /** For a positive number. */
        public static Wide of(long value) {
            int shift = Long.numberOfLeadingZeros(value);
            BigInteger allOnes = BigInteger.ONE.shiftLeft(128).subtract(BigInteger.ONE);
            return new Wide(
                    value,
                    allOnes.divide(BigInteger.valueOf(value).shiftLeft(shift)).longValue(),
                    shift);
        }

        /** The unsigned quotient of {@code carry * 2^64 + word}, where the carry is below the divisor. */
        public long divide(long carry, long word) {
            long upper = carry << shift | word >>> -shift;
            long lower = word << shift;
            long divisor = value << shift;
            long fraction = upper * reciprocal + lower;
            long quotient =
                    UInt192Math.multiplyHigh(upper, reciprocal) + upper + UInt192Math.isBelow(fraction, lower) + 1;
            long rest = lower - quotient * divisor;
            long excess = UInt192Math.isBelow(fraction, rest);
            rest += -excess & divisor;
            return quotient - excess + 1 - UInt192Math.isBelow(rest, divisor);
        }
    }
}
