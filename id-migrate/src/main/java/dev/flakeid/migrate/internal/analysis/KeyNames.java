package dev.flakeid.migrate.internal.analysis;

import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Guesses from a name which key it holds: {@code post_id}, {@code parentPostId}, {@code tag_ids}, {@code artist}. */
final class KeyNames {
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Set<String> PEOPLE = Set.of("user", "account", "appuser");

    private final Map<String, List<ColumnName>> keysByName = new HashMap<>();
    private final List<ColumnName> people = new ArrayList<>();

    private KeyNames(Stream<ColumnName> keys) {
        keys.forEach(this::add);
    }

    /** A key that others share comes first, as the better guess. */
    static KeyNames of(KeyColumns keyColumns) {
        return new KeyNames(keyColumns.keys().stream().sorted(Comparator.comparing(keyColumns::refersToAnother)));
    }

    static KeyNames ofEveryTable(Catalog catalog) {
        return new KeyNames(catalog.tables().values().stream()
                .filter(table -> table.primaryKey().size() == 1)
                .map(table -> table.name().column(table.primaryKey().get(0))));
    }

    private void add(ColumnName key) {
        String table = String.join("", words(key.table().name()));
        Set<String> names = new HashSet<>();
        for (String form : singulars(table)) {
            names.addAll(List.of(form, form + "id", form + "ids", form + "fk"));
            if (PEOPLE.contains(form)) {
                people.add(key);
            }
        }
        String column = String.join("", words(key.name()));
        if (column.endsWith("id") && !column.equals("id")) {
            names.addAll(List.of(column, column + "s"));
        }
        names.forEach(name ->
                keysByName.computeIfAbsent(name, it -> new ArrayList<>()).add(key));
    }

    /** Returns the keys that the longest ending of this name stands for. */
    List<ColumnName> keysFor(String name) {
        List<String> words = words(name);
        for (int start = 0; start < words.size(); start++) {
            List<ColumnName> keys = keysByName.get(String.join("", words.subList(start, words.size())));
            if (keys != null) {
                return keys;
            }
        }
        return endsInBy(name) ? people : List.of();
    }

    static boolean endsInBy(String name) {
        List<String> words = words(name);
        return words.size() > 1 && words.get(words.size() - 1).equals("by");
    }

    static boolean endsInId(String name) {
        List<String> words = words(name);
        return words.size() > 1 && Set.of("id", "ids").contains(words.get(words.size() - 1));
    }

    static List<String> words(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    private static List<String> singulars(String table) {
        return Stream.of(
                        table,
                        table.replaceFirst("s$", ""),
                        table.replaceFirst("es$", ""),
                        table.replaceFirst("ies$", "y"))
                .distinct()
                .toList();
    }
}
