package dev.flakeid.internal.bits;

/** Erlang's {@code phash2} of a binary, from which Pleroma derives workers: Bob Jenkins' lookup2, cut to 27 bits. */
public final class ErlangHash {
    private static final int GOLDEN_RATIO = 0x9E3779B9;
    private static final int BINARY_SEED = 0x08D12E65;
    private static final int RESULT_MASK = (1 << 27) - 1;
    private static final int BLOCK_BYTES = 12;

    /** Per round of the mix: how far right the first word's operand shifts, left the second's, right the third's. */
    private static final int[][] SHIFTS = {{13, 8, 13}, {12, 16, 5}, {3, 10, 15}};

    private int a = GOLDEN_RATIO;
    private int b = GOLDEN_RATIO;
    private int c = BINARY_SEED;

    private ErlangHash() {}

    public static int of(byte[] bytes) {
        if (bytes.length == 0) {
            return BINARY_SEED & RESULT_MASK;
        }
        ErlangHash hash = new ErlangHash();
        int offset = 0;
        for (; bytes.length - offset >= BLOCK_BYTES; offset += BLOCK_BYTES) {
            hash.mix(word(bytes, offset), word(bytes, offset + 4), word(bytes, offset + 8));
        }
        hash.mix(word(bytes, offset), word(bytes, offset + 4), (word(bytes, offset + 8) << 8) + bytes.length);
        return hash.c & RESULT_MASK;
    }

    private void mix(int first, int second, int third) {
        a += first;
        b += second;
        c += third;
        for (int[] shift : SHIFTS) {
            a = (a - b - c) ^ (c >>> shift[0]);
            b = (b - c - a) ^ (a << shift[1]);
            c = (c - a - b) ^ (b >>> shift[2]);
        }
    }

    /** Four bytes, little-endian, with zeros for those past the end. */
    private static int word(byte[] bytes, int offset) {
        int word = 0;
        for (int i = Math.min(bytes.length, offset + 4) - 1; i >= offset; i--) {
            word = word << 8 | (bytes[i] & 0xFF);
        }
        return word;
    }
}
