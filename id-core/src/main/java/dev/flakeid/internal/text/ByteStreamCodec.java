package dev.flakeid.internal.text;

import dev.flakeid.internal.bits.UInt192Math;

/** Whole bytes over an alphabet of 2^n symbols, as in RFC 4648: the bits that the last symbol has to spare trail. */
public final class ByteStreamCodec implements TextCodec {
    private final int bits;
    private final int spareBits;
    private final TextCodec number;

    public ByteStreamCodec(Alphabet alphabet, int bits) {
        int byteBits = (bits + 7) / 8 * 8;
        this.bits = bits;
        this.spareBits = Math.floorMod(-byteBits, Integer.numberOfTrailingZeros(alphabet.radix()));
        this.number = new RadixCodec(alphabet, byteBits + spareBits, true);
    }

    @Override
    public String encode(long top, long high, long low) {
        return number.encode(shiftedUp(top, high), shiftedUp(high, low), low << spareBits);
    }

    @Override
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        return number.decode(text, start, (top, high, low) -> {
            if ((low & UInt192Math.mask(spareBits)) != 0) {
                throw InvalidIds.character(
                        text, text.length() - 1, "a last symbol, whose " + spareBits + " spare bits are zero");
            }
            if (!UInt192Math.fit(top, high, low, bits + spareBits)) {
                throw InvalidIds.overflow(text, bits);
            }
            return maker.make(top >>> spareBits, shiftedDown(top, high), shiftedDown(high, low));
        });
    }

    private long shiftedUp(long word, long below) {
        return spareBits == 0 ? word : word << spareBits | below >>> -spareBits;
    }

    private long shiftedDown(long above, long word) {
        return spareBits == 0 ? word : word >>> spareBits | above << -spareBits;
    }

    @Override
    public boolean hasUnderscore() {
        return number.hasUnderscore();
    }

    @Override
    public int maxLength() {
        return number.maxLength();
    }
}
