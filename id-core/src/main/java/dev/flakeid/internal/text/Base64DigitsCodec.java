package dev.flakeid.internal.text;

import dev.flakeid.ErrorCode;
import dev.flakeid.InvalidIdException;
import dev.flakeid.internal.bits.UInt192Math;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/** Padded base64 of a number's decimal digits, as bwmarrin's Snowflake library writes it. */
public final class Base64DigitsCodec implements TextCodec {
    private final TextCodec decimal;

    public Base64DigitsCodec(int bits) {
        decimal = new RadixCodec(Alphabet.DECIMAL, bits, false);
    }

    @Override
    public String encode(long top, long high, long low) {
        return Base64.getEncoder().encodeToString(decimal.encode(top, high, low).getBytes(StandardCharsets.US_ASCII));
    }

    @Override
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        TextCodec.requireLength(text, start, 4, maxLength());
        String base64 = text.subSequence(start, text.length()).toString();
        byte[] digits = canonicalBytes(base64);
        if (digits.length == 0) {
            throw new InvalidIdException(ErrorCode.INVALID_CHARACTER, text, start, "it is not padded base64");
        }
        try {
            return decimal.decode(new String(digits, StandardCharsets.ISO_8859_1), 0, maker);
        } catch (InvalidIdException e) {
            throw new InvalidIdException(
                    e.code(), text, start + e.position() * 4 / 3, "it is not base64 of an ID's decimal digits");
        }
    }

    /** The bytes that this is the one spelling of, or none: the JDK's decoder alone accepts others. */
    private static byte[] canonicalBytes(String base64) {
        try {
            byte[] bytes = Base64.getDecoder().decode(base64);
            return Base64.getEncoder().encodeToString(bytes).equals(base64) ? bytes : new byte[0];
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }

    @Override
    public int maxLength() {
        return (decimal.maxLength() + 2) / 3 * 4;
    }
}
