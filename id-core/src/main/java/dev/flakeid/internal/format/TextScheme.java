package dev.flakeid.internal.format;

import java.time.Clock;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** What the IDs of a format that is only text look like, and how they are drawn. Implementations are values. */
public interface TextScheme {
    int length();

    TextScheme withLength(int length);

    void validate(CharSequence text);

    Supplier<String> newSource(Clock clock, RandomGenerator random);
}
