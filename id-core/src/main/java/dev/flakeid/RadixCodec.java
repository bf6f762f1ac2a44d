package dev.flakeid;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;

/** A number in any radix, most significant digit first, with or without leading zeros. */
final class RadixCodec implements TextCodec {
    private final Alphabet alphabet;
    private final int bits;
    private final boolean padded;
    private final int width;
    private final int radix;

    /** How many digits one long division yields, and its divisor, which is below 2^31. */
    private final int chunkDigits;

    private final long chunkDivisor;

    /** Multiplying by this and keeping the high word divides a chunk by the radix. */
    private final long reciprocal;

    RadixCodec(Alphabet alphabet, int bits, boolean padded) {
        this.alphabet = alphabet;
        this.bits = bits;
        this.padded = padded;
        this.radix = alphabet.radix();
        int digits = 0;
        for (BigInteger reach = BigInteger.ONE; reach.bitLength() <= bits; digits++) {
            reach = reach.multiply(BigInteger.valueOf(radix));
        }
        this.width = digits;
        long divisor = 1;
        for (digits = 0; divisor * radix <= Integer.MAX_VALUE; digits++) {
            divisor *= radix;
        }
        this.chunkDigits = digits;
        this.chunkDivisor = divisor;
        this.reciprocal = (1L << 62) / radix + 1;
    }

    @Override
    public String encode(long top, long high, long low) {
        byte[] text = new byte[width];
        int index = width;
        while (index > 0) {
            long rest = 0;
            if (top != 0) {
                rest = top % chunkDivisor;
                top /= chunkDivisor;
            }
            if ((high | rest) != 0) {
                long quotient = divide(rest, high);
                rest = high - quotient * chunkDivisor;
                high = quotient;
            }
            long quotient = divide(rest, low);
            long chunk = low - quotient * chunkDivisor;
            low = quotient;
            for (int end = Math.max(0, index - chunkDigits); index > end; ) {
                long shorter = Math.multiplyHigh(chunk << 2, reciprocal);
                text[--index] = alphabet.symbol((int) (chunk - shorter * radix));
                chunk = shorter;
            }
        }
        while (!padded && index < width - 1 && text[index] == alphabet.symbol(0)) {
            index++;
        }
        return new String(text, index, width - index, StandardCharsets.ISO_8859_1);
    }

    /** Divides {@code carry * 2^64 + word} by the chunk divisor, which exceeds the carry. */
    private long divide(long carry, long word) {
        long upper = carry << 32 | word >>> 32;
        long lower = (upper % chunkDivisor) << 32 | (word & 0xFFFF_FFFFL);
        return (upper / chunkDivisor) << 32 | lower / chunkDivisor;
    }

    @Override
    public <T> T decode(CharSequence text, int start, Words.Maker<T> maker) {
        TextCodec.requireLength(text, start, padded ? width : 1, width);
        long top = 0;
        long high = 0;
        long low = 0;
        for (int index = start; index < text.length(); ) {
            long chunk = 0;
            long scale = 1;
            for (int end = Math.min(text.length(), index + 2 * chunkDigits); index < end; index++) {
                chunk = chunk * radix + alphabet.valueAt(text, index);
                scale *= radix;
            }
            long newLow = low * scale + chunk;
            long carry = overflowOf(low, scale) + (Long.compareUnsigned(newLow, chunk) < 0 ? 1 : 0);
            long newHigh = high * scale + carry;
            top = top * scale + overflowOf(high, scale) + (Long.compareUnsigned(newHigh, carry) < 0 ? 1 : 0);
            high = newHigh;
            low = newLow;
        }
        if (!Words.fit(top, high, low, bits)) {
            throw InvalidIdException.overflow(text, bits);
        }
        return maker.make(top, high, low);
    }

    /** The high word of an unsigned word times a positive scale. */
    private static long overflowOf(long word, long scale) {
        return Math.multiplyHigh(word, scale) + (word >> 63 & scale);
    }

    @Override
    public int maxLength() {
        return width;
    }
}
