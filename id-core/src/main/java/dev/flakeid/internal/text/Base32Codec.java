package dev.flakeid.internal.text;

import dev.flakeid.internal.bits.UInt192Math;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** A number in radix 32 with leading zeros. It needs no arithmetic but shifts, so it takes eight symbols at a time. */
public record Base32Codec(Alphabet alphabet, int bits, int maxLength) implements TextCodec {
    private static final int GROUP = 8;
    private static final VarHandle EIGHT_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    public Base32Codec(Alphabet alphabet, int bits) {
        this(alphabet, bits, (bits + 4) / 5);
    }

    @Override
    public String encode(long top, long high, long low) {
        byte[] text = new byte[4 * GROUP];
        EIGHT_BYTES.set(text, 0, symbols(top << 8 | high >>> 56));
        EIGHT_BYTES.set(text, GROUP, symbols(high >>> 16));
        EIGHT_BYTES.set(text, 2 * GROUP, symbols(high << 24 | low >>> 40));
        EIGHT_BYTES.set(text, 3 * GROUP, symbols(low));
        return TextCodec.asciiFrom(text, text.length - maxLength);
    }

    /** Those of the lowest 40 bits, with the first in the low byte. */
    private long symbols(long group) {
        return pair(group >>> 30) | pair(group >>> 20) << 16 | pair(group >>> 10) << 32 | pair(group) << 48;
    }

    private long pair(long value) {
        return alphabet.symbolPair((int) value & 1023);
    }

    @Override
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        TextCodec.requireLength(text, start, maxLength, maxLength);
        long first = 0;
        int odd = maxLength % GROUP;
        for (int i = 0; i < odd; i++) {
            first = first << 5 | alphabet.valueAt(text, start + i);
        }
        long top = 0;
        long high = 0;
        long low = first;
        for (int i = odd; i < maxLength; i += GROUP) {
            long group = (long) readFour(text, start + i) << 20 | readFour(text, start + i + 4);
            if (group < 0) {
                throw alphabet.firstStranger(text, start + i);
            }
            top = top << 40 | high >>> 24;
            high = high << 40 | low >>> 24;
            low = low << 40 | group;
        }
        if (!UInt192Math.fit(top, high, low, bits)) {
            throw InvalidIds.overflow(text, bits);
        }
        return maker.make(top, high, low);
    }

    /** Negative if any of them is not in the alphabet. */
    private int readFour(CharSequence text, int start) {
        return alphabet.valueOf(text.charAt(start)) << 15
                | alphabet.valueOf(text.charAt(start + 1)) << 10
                | alphabet.valueOf(text.charAt(start + 2)) << 5
                | alphabet.valueOf(text.charAt(start + 3));
    }
}
