package dev.flakeid.internal.text;

import dev.flakeid.ErrorCode;
import dev.flakeid.InvalidIdException;
import dev.flakeid.internal.bits.UInt192Math;

/** 64 bits as a two's complement number, the way that a database prints a {@code bigint}. */
public final class SignedDecimalCodec implements TextCodec {
    private static final TextCodec MAGNITUDE = new RadixCodec(Alphabet.DECIMAL, 64, false);

    @Override
    public String encode(long top, long high, long low) {
        return Long.toString(low);
    }

    @Override
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        boolean negative = text.length() > start && text.charAt(start) == '-';
        return MAGNITUDE.decode(text, negative ? start + 1 : start, (top, high, magnitude) -> {
            long value = negative ? -magnitude : magnitude;
            if ((value < 0) != negative) {
                throw new InvalidIdException(ErrorCode.VALUE_OUT_OF_RANGE, text, 0, "it is not a signed 64-bit number");
            }
            return maker.make(0, 0, value);
        });
    }

    @Override
    public int maxLength() {
        return Long.toString(Long.MIN_VALUE).length();
    }
}
