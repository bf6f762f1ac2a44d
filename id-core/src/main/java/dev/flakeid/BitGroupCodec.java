package dev.flakeid;

import java.nio.charset.StandardCharsets;

/** Fixed-width text over an alphabet of 2^n symbols, each standing for n bits. */
final class BitGroupCodec implements TextCodec {
    /** Where the bits go when the symbols hold more of them than the number has. */
    enum Order {
        /** A number: the spare bits lead, as in ULID. */
        SPARE_FIRST,
        /** A stream of whole bytes, as in RFC 4648: the spare bits trail. */
        SPARE_LAST,
        /** A number written least significant symbol first. */
        REVERSED
    }

    private final Alphabet alphabet;
    private final int bits;
    private final int symbolBits;
    private final int width;
    private final int trailingBits;
    private final boolean reversed;

    /** How many symbols are gathered in one word before it is shifted into the number. */
    private final int chunkSymbols;

    BitGroupCodec(Alphabet alphabet, int bits, Order order) {
        this.alphabet = alphabet;
        this.bits = bits;
        this.symbolBits = Integer.numberOfTrailingZeros(alphabet.radix());
        int writtenBits = order == Order.SPARE_LAST ? (bits + 7) / 8 * 8 : bits;
        this.width = (writtenBits + symbolBits - 1) / symbolBits;
        this.trailingBits = order == Order.SPARE_LAST ? width * symbolBits - writtenBits : 0;
        this.reversed = order == Order.REVERSED;
        this.chunkSymbols = 60 / symbolBits;
    }

    @Override
    public String encode(long top, long high, long low) {
        if (trailingBits > 0) {
            top = top << trailingBits | high >>> -trailingBits;
            high = high << trailingBits | low >>> -trailingBits;
            low <<= trailingBits;
        }
        byte[] text = new byte[width];
        int symbolMask = alphabet.radix() - 1;
        int chunkBits = chunkSymbols * symbolBits;
        for (int index = width; index > 0; ) {
            long chunk = low;
            for (int end = Math.max(0, index - chunkSymbols); index > end; chunk >>>= symbolBits) {
                text[place(--index)] = alphabet.symbol((int) chunk & symbolMask);
            }
            low = low >>> chunkBits | high << -chunkBits;
            high = high >>> chunkBits | top << -chunkBits;
            top >>>= chunkBits;
        }
        return new String(text, StandardCharsets.ISO_8859_1);
    }

    @Override
    public <T> T decode(CharSequence text, int start, Words.Maker<T> maker) {
        TextCodec.requireLength(text, start, width, width);
        long top = 0;
        long high = 0;
        long low = 0;
        for (int index = 0; index < width; ) {
            int end = Math.min(width, index + chunkSymbols);
            int chunkBits = (end - index) * symbolBits;
            long chunk = 0;
            for (; index < end; index++) {
                chunk = chunk << symbolBits | alphabet.valueAt(text, start + place(index));
            }
            top = top << chunkBits | high >>> -chunkBits;
            high = high << chunkBits | low >>> -chunkBits;
            low = low << chunkBits | chunk;
        }
        if (trailingBits > 0) {
            if ((low & Words.mask(trailingBits)) != 0) {
                throw InvalidIdException.character(
                        text, text.length() - 1, "a last symbol, whose " + trailingBits + " spare bits are zero");
            }
            low = low >>> trailingBits | high << -trailingBits;
            high = high >>> trailingBits | top << -trailingBits;
            top >>>= trailingBits;
        }
        if (!Words.fit(top, high, low, bits)) {
            throw InvalidIdException.overflow(text, bits);
        }
        return maker.make(top, high, low);
    }

    private int place(int index) {
        return reversed ? width - 1 - index : index;
    }

    @Override
    public int maxLength() {
        return width;
    }
}
