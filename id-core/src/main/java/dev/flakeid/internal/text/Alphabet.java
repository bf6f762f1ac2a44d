package dev.flakeid.internal.text;

import dev.flakeid.InvalidIdException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * The ASCII symbols of a text encoding, in the order of their values. It and the codecs are records because the JIT treats
 * the fields of a constant record as constants, and then drops the checks of their tables' lengths.
 *
 * @param description completes "'x' is not ..."
 */
@SuppressWarnings("ArrayRecordComponent")
public record Alphabet(String description, byte[] symbols, byte[] values, short[] pairs) {
    /** The table covers all that a compact string can hold, so that reading one needs no range check. */
    private static final int LATIN_1 = 256;

    private static final String DIGITS = "0123456789";
    private static final String UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private static final String LOWER = "abcdefghijklmnopqrstuvwxyz";

    public static final Alphabet BASE2 = new Alphabet("a binary digit", "01");
    public static final Alphabet DECIMAL = new Alphabet("a decimal digit", DIGITS);
    public static final Alphabet HEX = new Alphabet("a hex digit", DIGITS + "abcdef").inEitherCase();
    public static final Alphabet CROCKFORD = new Alphabet("in Crockford's base32", DIGITS + "ABCDEFGHJKMNPQRSTVWXYZ")
            .reading("IL", '1')
            .reading("O", '0')
            .inEitherCase();
    public static final Alphabet CROCKFORD_LOWER =
            new Alphabet("in lower-case Crockford base32", DIGITS + "abcdefghjkmnpqrstvwxyz");
    public static final Alphabet BASE32HEX = new Alphabet("in lower-case base32hex", DIGITS + "abcdefghijklmnopqrstuv");
    public static final Alphabet Z_BASE_32 = new Alphabet("in z-base-32", "ybndrfg8ejkmcpqxot1uwisza345h769");
    public static final Alphabet BASE36 = new Alphabet("in base36", DIGITS + LOWER).inEitherCase();
    public static final Alphabet BASE58 =
            new Alphabet("in base58", "123456789abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ");
    public static final Alphabet BASE62 = new Alphabet("in base62", DIGITS + UPPER + LOWER);
    public static final Alphabet BASE64URL = new Alphabet("in base64url", UPPER + LOWER + DIGITS + "-_");
    public static final Alphabet PUSH_ID = new Alphabet("in the push-ID alphabet", "-" + DIGITS + UPPER + "_" + LOWER);

    Alphabet(String description, String symbols) {
        this(
                description,
                symbols.getBytes(StandardCharsets.US_ASCII),
                new byte[LATIN_1],
                new short[symbols.length() * symbols.length()]);
        Arrays.fill(values, (byte) -1);
        for (int value = 0; value < radix(); value++) {
            values[symbol(value)] = (byte) value;
        }
        for (int value = 0; value < pairs.length; value++) {
            pairs[value] = (short) (symbol(value / radix()) | symbol(value % radix()) << 8);
        }
    }

    public int radix() {
        return symbols.length;
    }

    public byte symbol(int value) {
        return symbols[value];
    }

    /** The symbols that are written, in the order of their values. */
    public String text() {
        return new String(symbols, StandardCharsets.US_ASCII);
    }

    /** How many symbols the greatest number of this many bits takes. */
    public int digitsFor(int bits) {
        int digits = 0;
        while (BigInteger.valueOf(radix()).pow(digits).bitLength() <= bits) {
            digits++;
        }
        return digits;
    }

    /** Whether every character from this index on is read as a symbol. */
    public boolean reads(CharSequence text, int start) {
        for (int i = start; i < text.length(); i++) {
            if (valueOf(text.charAt(i)) < 0) {
                return false;
            }
        }
        return true;
    }

    /** The two symbols of a value below the radix squared, with the first in the low byte. */
    short symbolPair(int value) {
        return pairs[value];
    }

    /** The value of a symbol, or -1. */
    int valueOf(char symbol) {
        return symbol < LATIN_1 ? values[symbol] : -1;
    }

    public int valueAt(CharSequence text, int index) {
        int value = valueOf(text.charAt(index));
        if (value < 0) {
            throw firstStranger(text, index);
        }
        return value;
    }

    /** The error for the first character from this index on that is not a symbol. There must be one. */
    InvalidIdException firstStranger(CharSequence text, int from) {
        int index = from;
        while (valueOf(text.charAt(index)) >= 0) {
            index++;
        }
        return InvalidIds.character(text, index, description);
    }

    private Alphabet reading(String lookalikes, char symbol) {
        lookalikes.chars().forEach(lookalike -> values[lookalike] = values[symbol]);
        return this;
    }

    private Alphabet inEitherCase() {
        for (char upper = 'A'; upper <= 'Z'; upper++) {
            char lower = Character.toLowerCase(upper);
            byte value = (byte) Math.max(values[upper], values[lower]);
            values[upper] = value;
            values[lower] = value;
        }
        return this;
    }
}
