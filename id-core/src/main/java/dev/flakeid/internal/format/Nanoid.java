package dev.flakeid.internal.format;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.text.InvalidIds;
import dev.flakeid.internal.text.TextCodec;
import java.time.Clock;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Nanoid: symbols drawn evenly from an alphabet. */
public record Nanoid(int length, String alphabet) implements TextScheme {
    public static final Nanoid DEFAULT =
            new Nanoid(21, "useandom-26T198340PX75pxJACKVERYMINDBUSHWOLF_GQZbfghjklqvwyzrict");

    public Nanoid {
        if (length < 1 || length > TextCodec.MAX_TEXT_LENGTH) {
            throw new FlakeException(ErrorCode.INVALID_SETTING, "A Nanoid has 1 to 1024 characters, not " + length);
        }
        if (!alphabet.matches("[!-~]{2,94}") || alphabet.chars().distinct().count() < alphabet.length()) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "A Nanoid's alphabet has two or more different ASCII characters and no space, unlike '" + alphabet
                            + "'");
        }
    }

    @Override
    public Nanoid withLength(int newLength) {
        return new Nanoid(newLength, alphabet);
    }

    @Override
    public void validate(CharSequence text) {
        TextCodec.requireLength(text, 0, length, length);
        for (int i = 0; i < length; i++) {
            if (alphabet.indexOf(text.charAt(i)) < 0) {
                throw InvalidIds.character(text, i, "in the Nanoid's alphabet");
            }
        }
    }

    @Override
    public Supplier<String> newSource(Clock clock, RandomGenerator random) {
        // Bytes from here up would favour the first symbols.
        int unbiasedEnd = 256 - 256 % alphabet.length();
        return () -> {
            StringBuilder id = new StringBuilder(length);
            while (id.length() < length) {
                long bytes = random.nextLong();
                for (int i = 0; i < Long.BYTES && id.length() < length; i++, bytes >>>= 8) {
                    int value = (int) bytes & 0xFF;
                    if (value < unbiasedEnd) {
                        id.append(alphabet.charAt(value % alphabet.length()));
                    }
                }
            }
            return id.toString();
        };
    }
}
