package dev.flakeid.spring.internal.number;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads the names of properties and parameters, in camel, snake or kebab case. */
public final class IdNames {
    private static final String BETWEEN_WORDS = "[^\\p{Alnum}]+|(?<=[\\p{Lower}\\d])(?=\\p{Upper})";

    private IdNames() {}

    /**
     * Returns whose ID a name stands for, in lower case, or null if it is not the name of an ID. That is "" for
     * {@code id}, "author" for {@code authorIds} and {@code author_id_by_post}, and null for {@code likesByPostId}.
     */
    public static @Nullable String owner(String name) {
        List<String> words = List.of(name.split(BETWEEN_WORDS, -1)).stream()
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
        // "createdById" is an ID, and "countById" is not. Only a participle tells them apart.
        int by = words.indexOf("by");
        int last = (by > 0 && !words.get(by - 1).endsWith("ed") ? by : words.size()) - 1;
        return words.get(last).matches("ids?") ? String.join("", words.subList(0, last)) : null;
    }

    /** Returns a name without its case and separators, as {@link #owner} does. */
    public static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{Alnum}]", "");
    }
}
