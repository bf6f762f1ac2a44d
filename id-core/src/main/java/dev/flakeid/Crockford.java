package dev.flakeid;

import dev.flakeid.internal.text.Alphabet;
import dev.flakeid.internal.text.TextCodec;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Douglas Crockford's base32 for numbers that people read and type: 1234 is {@code 16J}, or {@code 16JD} with its check
 * symbol. Decoding ignores case and hyphens, and reads I and L as 1 and O as 0.
 *
 * <p>To decode strictly, call {@link #requireNormal} first. Bad text is an {@link InvalidIdException}.
 */
public final class Crockford {
    private static final String EXTRA_CHECK_SYMBOLS = "*~$=U";
    private static final int RADIX = 32;
    private static final BigInteger CHECK_MODULUS = BigInteger.valueOf(37);

    private Crockford() {}

    /**
     * One character that normalising changed.
     *
     * @param position its index in the original text
     * @param found the character
     * @param replacement what it became; empty for a hyphen
     */
    public record Correction(int position, char found, String replacement) {
        @Override
        public String toString() {
            return "'" + found + "' at index " + position
                    + (replacement.isEmpty() ? " is dropped" : " reads as '" + replacement + "'");
        }
    }

    /**
     * Text in its one canonical spelling, and what it took to get there.
     *
     * @param text in upper case, without hyphens, I, L or O
     * @param corrections in the order of their positions; empty if the text was canonical
     */
    public record Normalized(String text, List<Correction> corrections) {}

    /**
     * Returns a non-negative number in upper case, without leading zeros.
     *
     * @throws InvalidIdException if it is negative
     */
    public static String encode(BigInteger value) {
        if (value.signum() < 0) {
            throw new InvalidIdException(ErrorCode.VALUE_OUT_OF_RANGE, value.toString(), 0, "it is negative");
        }
        StringBuilder text = new StringBuilder();
        value.toString(RADIX).chars().forEach(digit -> text.append(symbol(Character.digit(digit, RADIX))));
        return text.toString();
    }

    /**
     * Returns a non-negative number followed by its check symbol.
     *
     * @throws InvalidIdException if it is negative
     */
    public static String encodeWithCheck(BigInteger value) {
        return encode(value) + checkSymbol(value);
    }

    /**
     * Reads a number that has no check symbol.
     *
     * @throws InvalidIdException if the text has no digit, a foreign character or over 1,024 characters
     */
    public static BigInteger decode(CharSequence text) {
        TextCodec.requireLength(text, 0, 1, TextCodec.MAX_TEXT_LENGTH);
        return number(text, text.length());
    }

    /**
     * Reads a number whose last symbol checks the others.
     *
     * @throws InvalidIdException if the text is not a number, or its check symbol is wrong
     */
    public static BigInteger decodeWithCheck(CharSequence text) {
        String normal = normalize(text).text();
        int checkIndex = lastSymbolIndex(text);
        BigInteger value = number(text, checkIndex);
        if (normal.charAt(normal.length() - 1) != checkSymbol(value)) {
            throw new InvalidIdException(
                    ErrorCode.INVALID_CHECK_SYMBOL,
                    text,
                    checkIndex,
                    "the check symbol does not match, so some symbol is mistyped");
        }
        return value;
    }

    /**
     * The lenient mode: corrects case, hyphens, I, L and O, and says what it did. A check symbol may end the text.
     *
     * @throws InvalidIdException if the text has no symbol, a foreign character or over 1,024 characters
     */
    public static Normalized normalize(CharSequence text) {
        TextCodec.requireLength(text, 0, 1, TextCodec.MAX_TEXT_LENGTH);
        int last = lastSymbolIndex(text);
        StringBuilder normal = new StringBuilder();
        List<Correction> corrections = new ArrayList<>();
        for (int i = 0; i < text.length(); i++) {
            char found = text.charAt(i);
            char upper = found == 'u' ? 'U' : found;
            String replacement = "";
            if (i == last && EXTRA_CHECK_SYMBOLS.indexOf(upper) >= 0) {
                replacement = String.valueOf(upper);
            } else if (found != '-') {
                replacement = String.valueOf(symbol(Alphabet.CROCKFORD.valueAt(text, i)));
            }
            if (!replacement.equals(String.valueOf(found))) {
                corrections.add(new Correction(i, found, replacement));
            }
            normal.append(replacement);
        }
        return new Normalized(normal.toString(), List.copyOf(corrections));
    }

    /**
     * The strict mode: returns text that needs no correction, and refuses any other, naming its first corrections.
     *
     * @throws InvalidIdException if the text needs a correction, or cannot be corrected
     */
    public static String requireNormal(CharSequence text) {
        Normalized normalized = normalize(text);
        List<Correction> corrections = normalized.corrections();
        if (!corrections.isEmpty()) {
            throw new InvalidIdException(
                    ErrorCode.INVALID_CHARACTER,
                    text,
                    corrections.get(0).position(),
                    corrections.stream()
                            .limit(8)
                            .map(Correction::toString)
                            .collect(Collectors.joining(", ", "it is not canonical: ", "")));
        }
        return normalized.text();
    }

    private static BigInteger number(CharSequence text, int end) {
        StringBuilder digits = new StringBuilder();
        for (int i = 0; i < end; i++) {
            if (text.charAt(i) != '-') {
                digits.append(Character.forDigit(Alphabet.CROCKFORD.valueAt(text, i), RADIX));
            }
        }
        if (digits.isEmpty()) {
            throw noDigits(text);
        }
        return new BigInteger(digits.toString(), RADIX);
    }

    private static int lastSymbolIndex(CharSequence text) {
        for (int i = text.length() - 1; i >= 0; i--) {
            if (text.charAt(i) != '-') {
                return i;
            }
        }
        throw noDigits(text);
    }

    private static InvalidIdException noDigits(CharSequence text) {
        return new InvalidIdException(ErrorCode.INVALID_LENGTH, text, 0, "it has no digits");
    }

    private static char checkSymbol(BigInteger value) {
        return symbol(value.mod(CHECK_MODULUS).intValue());
    }

    private static char symbol(int value) {
        return value < RADIX ? (char) Alphabet.CROCKFORD.symbol(value) : EXTRA_CHECK_SYMBOLS.charAt(value - RADIX);
    }
}
