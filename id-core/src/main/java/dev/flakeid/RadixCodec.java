package dev.flakeid;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * A number in any radix up to 64, most significant digit first, with or without leading zeros. It works on groups of five
 * digits without an inner loop, since setting up a short loop costs more than the digits do.
 */
final class RadixCodec implements TextCodec {
    private static final int GROUP = 5;
    private static final VarHandle TWO_BYTES =
            MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);

    private final Alphabet alphabet;
    private final int bits;
    private final boolean padded;
    private final int width;
    private final int radix;
    private final Divisor pair;
    private final Divisor group;
    private final Divisor.Wide twoGroups;

    /** The bits of two groups where the radix is a power of two, and otherwise 0. */
    private final int twoGroupsShift;

    private final WordTriple excess;

    RadixCodec(Alphabet alphabet, int bits, boolean padded) {
        this.alphabet = alphabet;
        this.bits = bits;
        this.padded = padded;
        this.radix = alphabet.radix();
        BigInteger base = BigInteger.valueOf(radix);
        int digits = 0;
        for (BigInteger reach = BigInteger.ONE; reach.bitLength() <= bits; digits++) {
            reach = reach.multiply(base);
        }
        this.width = digits;
        this.pair = Divisor.of((long) radix * radix);
        this.group = Divisor.of(base.pow(GROUP).longValue());
        this.twoGroups = Divisor.Wide.of(base.pow(2 * GROUP).longValue());
        this.twoGroupsShift = Integer.bitCount(radix) == 1 ? Long.numberOfTrailingZeros(twoGroups.value()) : 0;
        this.excess = WordTriple.of(BigInteger.ONE.negate().shiftLeft(bits));
    }

    @Override
    public String encode(long top, long high, long low) {
        byte[] text = new byte[width + GROUP - 1];
        int index = text.length;
        do {
            long digits;
            if (twoGroupsShift != 0) {
                digits = low & (twoGroups.value() - 1);
                low = low >>> twoGroupsShift | high << -twoGroupsShift;
                high = high >>> twoGroupsShift | top << -twoGroupsShift;
                top >>>= twoGroupsShift;
            } else {
                long carry = top;
                top = carry < twoGroups.value() ? 0 : carry / twoGroups.value();
                carry -= top * twoGroups.value();
                long quotient = carry == 0 && high >= 0 && high < twoGroups.value() ? 0 : twoGroups.divide(carry, high);
                carry = high - quotient * twoGroups.value();
                high = quotient;
                quotient = twoGroups.divide(carry, low);
                digits = low - quotient * twoGroups.value();
                low = quotient;
            }
            index = writeTwoGroups(text, index, digits);
        } while (index >= GROUP && (padded || (top | high | low) != 0));
        index = Math.max(index, GROUP - 1);
        while (!padded && index < text.length - 1 && text[index] == alphabet.symbol(0)) {
            index++;
        }
        return new String(text, index, text.length - index, StandardCharsets.ISO_8859_1);
    }

    /** Writes backwards from an index, as far as there is room, and returns where it stopped. */
    private int writeTwoGroups(byte[] text, int end, long digits) {
        long upper = group.divide(digits);
        writeGroup(text, end - GROUP, digits - upper * group.value());
        if (end < 2 * GROUP) {
            return end - GROUP;
        }
        writeGroup(text, end - 2 * GROUP, upper);
        return end - 2 * GROUP;
    }

    private void writeGroup(byte[] text, int start, long digits) {
        long firstThree = pair.divide(digits);
        long first = pair.divide(firstThree);
        text[start] = alphabet.symbol((int) first);
        TWO_BYTES.set(text, start + 1, alphabet.symbolPair((int) (firstThree - first * pair.value())));
        TWO_BYTES.set(text, start + 3, alphabet.symbolPair((int) (digits - firstThree * pair.value())));
    }

    @Override
    public <T> T decode(CharSequence text, int start, Words.Maker<T> maker) {
        TextCodec.requireLength(text, start, padded ? width : 1, width);
        int end = text.length();
        int index = start;
        long low = 0;
        for (; (end - index) % GROUP != 0; index++) {
            low = low * radix + alphabet.valueAt(text, index);
        }
        if ((end - index) % (2 * GROUP) != 0) {
            low = low * group.value() + readGroup(text, index);
            index += GROUP;
        }
        long top = 0;
        long high = 0;
        long scale = twoGroups.value();
        for (; index != end; index += 2 * GROUP) {
            long digits = readGroup(text, index) * group.value() + readGroup(text, index + GROUP);
            long newLow = low * scale + digits;
            long carry = Words.multiplyHigh(low, scale) + Words.isBelow(newLow, digits);
            long newHigh = high * scale + carry;
            top = top * scale + Words.multiplyHigh(high, scale) + Words.isBelow(newHigh, carry);
            high = newHigh;
            low = newLow;
        }
        if (((top & excess.top()) | (high & excess.high()) | (low & excess.low())) != 0) {
            throw InvalidIdException.overflow(text, bits);
        }
        return maker.make(top, high, low);
    }

    private long readGroup(CharSequence text, int start) {
        int first = alphabet.valueAt(text, start);
        int second = alphabet.valueAt(text, start + 1) * radix + alphabet.valueAt(text, start + 2);
        int third = alphabet.valueAt(text, start + 3) * radix + alphabet.valueAt(text, start + 4);
        return (first * pair.value() + second) * pair.value() + third;
    }

    @Override
    public boolean hasUnderscore() {
        return alphabet.valueOf('_') >= 0;
    }

    @Override
    public int maxLength() {
        return width;
    }
}
