package dev.flakeid.migrate;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.flakeid.jdbc.SqlDialect;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A catalog as a flat list of statements about its objects, which two readings can be compared by. */
final class Facts {
    private static final Pattern PADDED_ID = Pattern.compile("0{16}\\p{XDigit}{16}");

    /** An object, such as {@code public.post}, and one aspect of it, such as {@code column id default}. */
    record Key(String object, String aspect) implements Comparable<Key> {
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

    static String aspect(String kind, String member, String facet) {
        return kind + " " + Names.display(member) + " " + facet;
    }

    /** Adds a fact. Several values under one key are joined in the order given. */
    void put(Object object, String aspect, @Nullable String value) {
        if (value != null && !value.isEmpty()) {
            values.merge(new Key(object.toString(), aspect), value, (first, second) -> first + "; " + second);
        }
    }

    Map<Key, String> values() {
        return values;
    }

    /** Lists what differs in a later reading. An object that is wholly new takes nothing away, and is passed over. */
    List<String> differences(Facts later, Set<Key> mayChange, SqlDialect dialect) {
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
            } else if (!isSql(key) || !normalize(before, dialect).equals(normalize(after, dialect))) {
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

    /**
     * Returns SQL without what a server changes when it parses its own text again: brackets, casts and aliases. A padded
     * ID reads as its number.
     */
    static String normalize(String sql, SqlDialect dialect) {
        Tokens tokens = Tokens.of(sql, dialect);
        List<String> words = new ArrayList<>();
        int index = 0;
        while (index < tokens.size()) {
            Token token = tokens.at(index++);
            if (token.is("::")) {
                index = tokens.skipType(index);
            } else if (tokens.isCastOfConstant(index - 1)) {
                words.add(tokens.at(index + 1).text().toLowerCase(Locale.ROOT));
                index = tokens.closer(index) + 1;
            } else if (token.is("AS") && tokens.isName(index)) {
                index++;
            } else if (token.kind() == Token.Kind.STRING) {
                String digits = token.text().replace("-", "");
                if (PADDED_ID.matcher(digits).matches()) {
                    if (!words.isEmpty() && Set.of("x", "uuid", "unhex").contains(words.get(words.size() - 1))) {
                        words.remove(words.size() - 1);
                    }
                    words.add(new BigInteger(digits, 16).toString());
                } else {
                    words.add(token.isDigits() ? token.text() : "'" + token.text() + "'");
                }
            } else if (!token.is("(", ")")) {
                words.add(token.kind() == Token.Kind.WORD ? token.text().toLowerCase(Locale.ROOT) : token.text());
            }
        }
        return String.join(" ", words);
    }
}
