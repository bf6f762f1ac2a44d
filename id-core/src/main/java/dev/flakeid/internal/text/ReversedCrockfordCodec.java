package dev.flakeid.internal.text;

import dev.flakeid.InvalidIdException;
import dev.flakeid.internal.bits.UInt192Math;

/** Crockford's base32 from right to left, as ClusterId's Rails companion writes it. */
public final class ReversedCrockfordCodec implements TextCodec {
    private final TextCodec forwards;

    public ReversedCrockfordCodec(int bits) {
        forwards = new RadixCodec(Alphabet.CROCKFORD, bits, true);
    }

    @Override
    public String encode(long top, long high, long low) {
        return new StringBuilder(forwards.encode(top, high, low)).reverse().toString();
    }

    @Override
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        TextCodec.requireLength(text, start, maxLength(), maxLength());
        // Checked here, so that an error counts its position in the text as it was given.
        for (int i = start; i < text.length(); i++) {
            Alphabet.CROCKFORD.valueAt(text, i);
        }
        try {
            return forwards.decode(
                    new StringBuilder().append(text, start, text.length()).reverse(), 0, maker);
        } catch (InvalidIdException e) {
            throw new InvalidIdException(e.code(), text, text.length() - 1, "its last symbol is too high");
        }
    }

    @Override
    public int maxLength() {
        return forwards.maxLength();
    }
}
