package dev.flakeid.internal.bits;

import dev.flakeid.ErrorCode;
import dev.flakeid.InvalidIdException;
import java.math.BigInteger;
import java.util.HexFormat;

/**
 * Arithmetic on an unsigned number held in three words: {@code top}, {@code high} and {@code low}. IDs travel through
 * the engine this way so that nothing but the result is allocated. Only KSUID's 160 bits reach the top word.
 */
public final class UInt192Math {
    private UInt192Math() {}

    /** Makes a value of three words. */
    public interface Maker<T> {
        T make(long top, long high, long low);
    }

    /** The lowest {@code bits} bits set; none for a negative count and all for 64 or more. */
    public static long mask(int bits) {
        return bits <= 0 ? 0 : bits >= Long.SIZE ? -1L : (1L << bits) - 1;
    }

    public static boolean fit(long top, long high, long low, int bits) {
        return ((top & ~mask(bits - 128)) | (high & ~mask(bits - 64)) | (low & ~mask(bits))) == 0;
    }

    /** 1 if the first word is below the second, unsigned, and otherwise 0. It has no branch to mispredict. */
    public static long isBelow(long a, long b) {
        return ((~a & b) | ((~a | b) & (a - b))) >>> 63;
    }

    /** The upper word of an unsigned product. */
    public static long multiplyHigh(long a, long b) {
        return Math.multiplyHigh(a, b) + (a >> 63 & b) + (b >> 63 & a);
    }

    public static BigInteger toBigInteger(long top, long high, long low) {
        return new BigInteger(1, toBytes(top, high, low, 24));
    }

    public static <T> T fromBigInteger(BigInteger value, Maker<T> maker) {
        return maker.make(
                value.shiftRight(128).longValue(), value.shiftRight(64).longValue(), value.longValue());
    }

    public static byte[] toBytes(BigInteger value, int length) {
        return fromBigInteger(value, (top, high, low) -> toBytes(top, high, low, length));
    }

    /** The lowest {@code length} bytes, big-endian. */
    public static byte[] toBytes(long top, long high, long low, int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            long word = i < 8 ? low : i < 16 ? high : top;
            bytes[length - 1 - i] = (byte) (word >>> (i % 8 * 8));
        }
        return bytes;
    }

    public static <T> T fromBytes(byte[] bytes, int length, Maker<T> maker) {
        requireLength(bytes, length);
        return maker.make(wordBefore(bytes, length - 16), wordBefore(bytes, length - 8), wordBefore(bytes, length));
    }

    public static void requireLength(byte[] bytes, int length) {
        if (bytes.length != length) {
            throw new InvalidIdException(
                    ErrorCode.INVALID_LENGTH,
                    HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 64)),
                    0,
                    "it has " + bytes.length + " bytes, but must have " + length);
        }
    }

    /** The up to 8 bytes that end at this index, big-endian. */
    public static long wordBefore(byte[] bytes, int end) {
        long word = 0;
        for (int i = Math.max(0, end - 8); i < end; i++) {
            word = word << 8 | (bytes[i] & 0xFF);
        }
        return word;
    }
}
