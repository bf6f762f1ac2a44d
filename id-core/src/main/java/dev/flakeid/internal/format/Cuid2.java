package dev.flakeid.internal.format;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.bits.Digests;
import dev.flakeid.internal.text.InvalidIds;
import dev.flakeid.internal.text.TextCodec;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** CUID2: a random letter, then a hash of the time, a salt, a counter and a fingerprint of the process. */
public record Cuid2(int length) implements TextScheme {
    public static final Cuid2 DEFAULT = new Cuid2(24);

    private static final int RADIX = 36;
    private static final int LONGEST = 32;
    private static final int COUNTER_START_LIMIT = 476_782_367;

    public Cuid2 {
        if (length < 2 || length > LONGEST) {
            throw new FlakeException(ErrorCode.INVALID_SETTING, "A CUID2 has 2 to 32 characters, not " + length);
        }
    }

    @Override
    public Cuid2 withLength(int newLength) {
        return new Cuid2(newLength);
    }

    @Override
    public void validate(CharSequence text) {
        TextCodec.requireLength(text, 0, length, length);
        for (int i = 0; i < length; i++) {
            char c = text.charAt(i);
            if ((c < 'a' || c > 'z') && (i == 0 || c < '0' || c > '9')) {
                throw InvalidIds.character(text, i, i == 0 ? "in a-z" : "in 0-9 or a-z");
            }
        }
    }

    @Override
    public Supplier<String> newSource(Clock clock, RandomGenerator random) {
        String fingerprint = randomDigits(random, LONGEST);
        AtomicLong counter = new AtomicLong(random.nextInt(COUNTER_START_LIMIT));
        return () -> create(
                (char) ('a' + random.nextInt(26)),
                clock.millis(),
                randomDigits(random, length),
                counter.getAndIncrement(),
                fingerprint);
    }

    public String create(char letter, long millis, String salt, long count, String fingerprint) {
        String input = Long.toString(millis, RADIX) + salt + Long.toString(count, RADIX) + fingerprint;
        byte[] hash = Digests.of("SHA3-512").digest(input.getBytes(StandardCharsets.UTF_8));
        // The leading digits of a 512-bit number in base 36 are not evenly spread.
        return letter + new BigInteger(1, hash).toString(RADIX).substring(2, length + 1);
    }

    private static String randomDigits(RandomGenerator random, int count) {
        StringBuilder digits = new StringBuilder(count);
        for (int i = 0; i < count; i++) {
            digits.append(Character.forDigit(random.nextInt(RADIX), RADIX));
        }
        return digits.toString();
    }
}
