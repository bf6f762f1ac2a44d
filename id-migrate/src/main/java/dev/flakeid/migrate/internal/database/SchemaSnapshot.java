package dev.flakeid.migrate.internal.database;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.flakeid.migrate.internal.catalog.NameResolver;
import dev.flakeid.migrate.internal.sqltext.NormalForm;
import dev.flakeid.migrate.internal.sqltext.SqlSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A catalog as a flat list of statements about its objects, which two readings can be compared by. */
public final class SchemaSnapshot {

    /** An object, such as {@code public.post}, and one aspect of it, such as {@code column id default}. */
    public record Key(String object, String aspect) implements Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            int byObject = object.compareTo(other.object);
            return byObject != 0 ? byObject : aspect.compareTo(other.aspect);
        }

        @Override
        public String toString() {
            return object + ": " + aspect;
        }
    }

    private final Map<Key, String> values = new TreeMap<>();

    public static String aspect(String kind, String member, String facet) {
        return kind + " " + NameResolver.display(member) + " " + facet;
    }

    /** Adds a fact. Several values under one key are joined in the order given. */
    public void put(Object object, String aspect, @Nullable String value) {
        if (value != null && !value.isEmpty()) {
            values.merge(new Key(object.toString(), aspect), value, (first, second) -> first + "; " + second);
        }
    }

    public Map<Key, String> values() {
        return values;
    }

    /** Lists what differs in a later reading. An object that is wholly new takes nothing away, and is passed over. */
    public List<String> differences(SchemaSnapshot later, Set<Key> mayChange, SqlSyntax syntax) {
        Set<String> objects = values.keySet().stream().map(Key::object).collect(toSet());
        Map<String, List<Key>> allowed = mayChange.stream().collect(groupingBy(Key::object));
        Set<Key> keys = new TreeSet<>(values.keySet());
        later.values.keySet().stream()
                .filter(key -> objects.contains(key.object()))
                .forEach(keys::add);
        List<String> differences = new ArrayList<>();
        for (Key key : keys) {
            String before = values.get(key);
            String after = later.values.get(key);
            if (Objects.equals(before, after)
                    || allowed.getOrDefault(key.object(), List.of()).stream()
                            .anyMatch(it -> key.aspect().startsWith(it.aspect()))) {
                continue;
            }
            if (before == null || after == null) {
                differences.add(
                        key + (before == null ? " is new: " + brief(after) : " is gone; it was " + brief(before)));
            } else if (!isSql(key) || !NormalForm.of(before, syntax).equals(NormalForm.of(after, syntax))) {
                differences.add(key + " was " + brief(before) + " and is " + brief(after));
            }
        }
        return differences;
    }

    private static boolean isSql(Key key) {
        return key.aspect().endsWith("definition") || key.aspect().endsWith("default");
    }

    private static String brief(@Nullable String value) {
        String line = String.valueOf(value).strip().replaceAll("\\s+", " ");
        return "[" + (line.length() > 300 ? line.substring(0, 300) + "..." : line) + "]";
    }
}
