package dev.flakeid.internal.text;

import dev.flakeid.internal.bits.UInt192Math;

/** Writes and reads numbers of one width in one text encoding. */
public interface TextCodec {
    /** No parser looks at longer text. */
    int MAX_TEXT_LENGTH = 1024;

    String encode(long top, long high, long low);

    /** Reads the text from {@code start} to its end. Errors quote the whole text and count positions in it. */
    <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker);

    /** The length of the longest text that {@link #encode} writes. */
    int maxLength();

    /** Whether an underscore is among the symbols. Such a codec's texts all have one length. */
    default boolean hasUnderscore() {
        return false;
    }

    @SuppressWarnings("deprecation") // Right for ASCII, and unlike its successors small enough to be inlined.
    static String asciiFrom(byte[] text, int start) {
        return new String(text, 0, start, text.length - start);
    }

    static void requireLength(CharSequence text, int start, int min, int max) {
        int length = text.length() - start;
        if (length < min || length > max) {
            throw InvalidIds.length(text, (min == max ? "" : (start + min) + " to ") + (start + max));
        }
    }
}
