package dev.flakeid.internal.settings;

import dev.flakeid.Formats;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the key that a name stands for, where a framework or the environment lets it be spelt in another way. */
public final class SettingNames {
    private static final Set<String> CHECKS = Set.of("flake.column-check", "flake.query-check", "flake.json.long-ids");
    private static final int SWAPPED_LETTERS = 2;

    private final Set<String> knownKeys;
    private final Map<String, String> formatNames = new HashMap<>();

    public SettingNames(Set<String> knownKeys) {
        this.knownKeys = knownKeys;
        Formats.all().forEach(format -> learnFormat(format.name()));
    }

    /** A variable cannot hold the hyphen in a format's name, so its spelling comes from the other sources. */
    public void learnFormat(String name) {
        formatNames.putIfAbsent(letters(name), name);
    }

    /** The name of a variable comes with a dot for each underscore, also where that stands for a hyphen. */
    public @Nullable String keyOf(String name, boolean variable) {
        for (String key : knownKeys) {
            Matcher match = spellings(key, variable).matcher(name);
            if (match.matches()) {
                Object[] parts = new Object[match.groupCount()];
                for (int i = 0; i < parts.length; i++) {
                    String part = match.group(i + 1).replace('.', '-');
                    parts[i] = i == 0 ? formatNames.getOrDefault(letters(part), part) : part;
                }
                return key.replace("*", "%s").formatted(parts);
            }
        }
        return null;
    }

    /** Whether a name is a slip of the hand away from a key. */
    public boolean isNearAKey(String name) {
        String typed = letters(name);
        return knownKeys.stream()
                .map(SettingNames::letters)
                .anyMatch(key -> Math.abs(key.length() - typed.length()) <= 1
                        && SettingKeys.editDistance(typed, key) <= SWAPPED_LETTERS);
    }

    /** YAML reads a bare {@code off} as false. */
    public static String asWritten(String key, String value) {
        return CHECKS.contains(key) && value.equals("false") ? "off" : value;
    }

    /** Returns what all spellings of a name have in common. */
    public static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    private static Pattern spellings(String key, boolean variable) {
        return Pattern.compile(
                key.replace(".", "\\.")
                        .replace("-", variable ? "\\.?" : "[-_]?")
                        .replace("*", variable ? "(.+?)" : "([^.]+)"),
                Pattern.CASE_INSENSITIVE);
    }
}
