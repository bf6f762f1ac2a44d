package dev.flakeid.internal.text;

import dev.flakeid.internal.bits.Divisor;
import dev.flakeid.internal.bits.UInt192Math;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;

/**
 * A number in any radix up to 64, most significant digit first, with or without leading zeros. It works on groups of five
 * digits without an inner loop, since setting up a short loop costs more than the digits do.
 */
public record RadixCodec(
        Alphabet alphabet, int bits, boolean padded, int width, Divisor pair, Divisor group, Divisor.Wide twoGroups)
        implements TextCodec {
    private static final int GROUP = 5;
    private static final VarHandle TWO_BYTES =
            MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);

    public RadixCodec(Alphabet alphabet, int bits, boolean padded) {
        this(
                alphabet,
                bits,
                padded,
                alphabet.digitsFor(bits),
                Divisor.of(power(alphabet, 2).longValue()),
                Divisor.of(power(alphabet, GROUP).longValue()),
                Divisor.Wide.of(power(alphabet, 2 * GROUP).longValue()));
    }

    private static BigInteger power(Alphabet alphabet, int exponent) {
        return BigInteger.valueOf(alphabet.radix()).pow(exponent);
    }

    @Override
    public String encode(long top, long high, long low) {
        byte[] text = new byte[width + GROUP - 1];
        int index = text.length;
        do {
            long carry = top;
            top = carry < twoGroups.value() ? 0 : carry / twoGroups.value();
            carry -= top * twoGroups.value();
            long quotient = carry == 0 && high >= 0 && high < twoGroups.value() ? 0 : twoGroups.divide(carry, high);
            carry = high - quotient * twoGroups.value();
            high = quotient;
            quotient = twoGroups.divide(carry, low);
            long digits = low - quotient * twoGroups.value();
            low = quotient;
            index = writeTwoGroups(text, index, digits);
        } while (index >= GROUP && (padded || (top | high | low) != 0));
        index = Math.max(index, GROUP - 1);
        while (!padded && index < text.length - 1 && text[index] == alphabet.symbol(0)) {
            index++;
        }
        return TextCodec.asciiFrom(text, index);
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
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        TextCodec.requireLength(text, start, padded ? width : 1, width);
        int end = text.length();
        int index = start + (end - start) % (2 * GROUP);
        long low = readFew(text, start, index);
        long top = 0;
        long high = 0;
        long scale = twoGroups.value();
        for (; index != end; index += 2 * GROUP) {
            long digits = readGroup(text, index) * group.value() + readGroup(text, index + GROUP);
            long newLow = low * scale + digits;
            long carry = UInt192Math.multiplyHigh(low, scale) + UInt192Math.isBelow(newLow, digits);
            long newHigh = high * scale + carry;
            top = top * scale + UInt192Math.multiplyHigh(high, scale) + UInt192Math.isBelow(newHigh, carry);
            high = newHigh;
            low = newLow;
        }
        if (!UInt192Math.fit(top, high, low, bits)) {
            throw InvalidIds.overflow(text, bits);
        }
        return maker.make(top, high, low);
    }

    private long readFew(CharSequence text, int start, int end) {
        long value = 0;
        int index = start;
        if (end - index >= GROUP) {
            value = readGroup(text, index);
            index += GROUP;
        }
        if (end - index >= 2) {
            value = value * pair.value() + readPair(text, index);
            index += 2;
        }
        if (end - index >= 2) {
            value = value * pair.value() + readPair(text, index);
            index += 2;
        }
        return index == end ? value : value * alphabet.radix() + alphabet.valueAt(text, index);
    }

    private int readPair(CharSequence text, int start) {
        return alphabet.valueAt(text, start) * alphabet.radix() + alphabet.valueAt(text, start + 1);
    }

    private long readGroup(CharSequence text, int start) {
        int a = alphabet.valueOf(text.charAt(start));
        int b = alphabet.valueOf(text.charAt(start + 1));
        int c = alphabet.valueOf(text.charAt(start + 2));
        int d = alphabet.valueOf(text.charAt(start + 3));
        int e = alphabet.valueOf(text.charAt(start + 4));
        if ((a | b | c | d | e) < 0) {
            throw alphabet.firstStranger(text, start);
        }
        return (a * pair.value() + (b * alphabet.radix() + c)) * pair.value() + (d * alphabet.radix() + e);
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
