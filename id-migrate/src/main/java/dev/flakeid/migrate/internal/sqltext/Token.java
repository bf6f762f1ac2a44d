package dev.flakeid.migrate.internal.sqltext;

import java.util.Arrays;

/**
 * A word, name, literal or symbol of SQL.
 *
 * @param text its value, without quotes
 * @param start its offset in the source
 * @param end the offset just after it
 */
public record Token(Kind kind, String text, int start, int end) {
    /** What lies beyond either end of the source. */
    static final Token NONE = new Token(Kind.NONE, "", 0, 0);

    public enum Kind {
        WORD,
        QUOTED,
        NUMBER,
        STRING,
        SYMBOL,
        NONE
    }

    /** Returns whether this is one of these keywords or symbols, in any case. */
    public boolean is(String... texts) {
        return (kind == Kind.WORD || kind == Kind.SYMBOL)
                && Arrays.stream(texts).anyMatch(text::equalsIgnoreCase);
    }

    public boolean isIdentifier() {
        return kind == Kind.WORD || kind == Kind.QUOTED;
    }

    boolean isDigits() {
        return !text.isEmpty() && text.chars().allMatch(c -> c >= '0' && c <= '9');
    }
}
