package dev.flakeid.hibernate.internal.mapping;

import dev.flakeid.ClusterId;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Tells the text that needs a binary collation, such as base62, from that which any collation keeps apart and in order. */
public final class TextCase {
    private TextCase() {}

    /** Whether two IDs may differ only in the case of a letter. Where that cannot be tried, assumes so. */
    public static boolean matters(IdFormat<?> format) {
        if (format.bits() == 0) {
            return anyLetterMatters(format, letter -> Character.toString(letter).repeat(format.maxTextLength()));
        }
        if (!format.isTimeOrdered()) {
            return format.type() != UUID.class && format.type() != ClusterId.class;
        }
        String sample = earliest(format);
        int position = sample.length() - 2;
        return anyLetterMatters(
                format, letter -> sample.substring(0, position) + (char) letter + sample.substring(position + 1));
    }

    private static <T> String earliest(IdFormat<T> format) {
        return format.print(format.lowest(format.layout().orElseThrow().epoch()));
    }

    private static boolean anyLetterMatters(IdFormat<?> format, IntFunction<String> textWith) {
        return IntStream.rangeClosed('a', 'z').anyMatch(letter -> {
            try {
                return !format.parse(textWith.apply(letter))
                        .equals(format.parse(textWith.apply(Character.toUpperCase(letter))));
            } catch (InvalidIdException e) {
                return false;
            }
        });
    }
}
