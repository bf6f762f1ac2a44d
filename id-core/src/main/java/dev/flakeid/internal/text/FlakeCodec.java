package dev.flakeid.internal.text;

import dev.flakeid.Flake;
import dev.flakeid.internal.bits.UInt192Math;

/** Pleroma's text, repaired so that every 128-bit value reads back: see {@link Flake}. */
public final class FlakeCodec implements TextCodec {
    public static final FlakeCodec INSTANCE = new FlakeCodec();

    private static final int LONGEST_INTEGER = 20;
    private static final int SHORTEST_BASE62 = 18;
    private static final TextCodec INTEGER = new RadixCodec(Alphabet.DECIMAL, 64, false);
    private static final TextCodec BASE62 = new RadixCodec(Alphabet.BASE62, 128, false);

    private FlakeCodec() {}

    @Override
    public String encode(long top, long high, long low) {
        if (high == 0) {
            return Long.toUnsignedString(low);
        }
        String text = BASE62.encode(0, high, low);
        boolean ambiguous = text.length() < SHORTEST_BASE62 || Alphabet.DECIMAL.reads(text, 0);
        return ambiguous ? "0".repeat(maxLength() - text.length()) + text : text;
    }

    @Override
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        int length = text.length() - start;
        if (length > 0 && length <= LONGEST_INTEGER && Alphabet.DECIMAL.reads(text, start)) {
            return INTEGER.decode(text, start, maker);
        }
        if (length < SHORTEST_BASE62 || length > maxLength()) {
            throw InvalidIds.length(
                    text, (start + SHORTEST_BASE62) + " to " + (start + maxLength()) + " unless it is a whole number");
        }
        return BASE62.decode(text, start, maker);
    }

    @Override
    public int maxLength() {
        return BASE62.maxLength();
    }
}
