package dev.flakeid.spring.internal.boot;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Gathers the {@code flake.*} properties under the keys that {@link Flakes} knows, however Spring let them be spelt. */
public final class EnvironmentSettings {
    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("flake");
    private static final ConfigurationPropertyName FORMATS = ROOT.append("formats");
    private static final Set<String> CHECKS = Set.of("flake.column-check", "flake.query-check");

    private final Environment environment;
    private final Set<String> knownKeys = Flakes.settingKeys();
    private final Map<String, String> formatNames = new HashMap<>();
    private final Map<String, String> settings = new HashMap<>();

    private EnvironmentSettings(Environment environment) {
        this.environment = environment;
    }

    /** An unknown key is kept for {@code Flakes} to refuse, unless it is an environment variable. */
    public static Map<String, String> read(Environment environment) {
        Iterable<ConfigurationPropertySource> sources = ConfigurationPropertySources.get(environment);
        EnvironmentSettings reader = new EnvironmentSettings(environment);
        Formats.all().forEach(format -> reader.formatNames.put(letters(format.name()), format.name()));
        sources.forEach(reader::learnFormatNames);
        sources.forEach(reader::add);
        return reader.settings;
    }

    /** A variable cannot hold the hyphen in a format's name, so its spelling comes from the other sources. */
    private void learnFormatNames(ConfigurationPropertySource source) {
        if (!isVariables(source)) {
            namesBelow(FORMATS, source)
                    .forEach(name -> formatNames.putIfAbsent(
                            name.getElement(2, Form.UNIFORM), name.getElement(2, Form.ORIGINAL)));
        }
    }

    private void add(ConfigurationPropertySource source) {
        // Asked for by name as well, since some sources cannot list what they hold.
        knownKeys.stream()
                .filter(ConfigurationPropertyName::isValid)
                .forEach(key -> put(key, source.getConfigurationProperty(ConfigurationPropertyName.of(key))));
        for (ConfigurationPropertyName name : namesBelow(ROOT, source)) {
            String key = knownKey(dotted(name), isVariables(source));
            if (key != null || !isVariables(source)) {
                put(key != null ? key : dotted(name), source.getConfigurationProperty(name));
            }
        }
    }

    private void put(String key, @Nullable ConfigurationProperty property) {
        if (property != null) {
            String value = environment.resolvePlaceholders(property.getValue().toString());
            // YAML reads a bare `off` as false.
            settings.putIfAbsent(key, CHECKS.contains(key) && value.equals("false") ? "off" : value);
        }
    }

    private @Nullable String knownKey(String name, boolean variable) {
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

    /** Boot reads each underscore of a variable as a dot, also where it stands for a hyphen. */
    private static Pattern spellings(String key, boolean variable) {
        return Pattern.compile(
                key.replace(".", "\\.")
                        .replace("-", variable ? "\\.?" : "[-_]?")
                        .replace("*", variable ? "(.+?)" : "([^.]+)"),
                Pattern.CASE_INSENSITIVE);
    }

    private static List<ConfigurationPropertyName> namesBelow(
            ConfigurationPropertyName parent, ConfigurationPropertySource source) {
        return source instanceof IterableConfigurationPropertySource names
                ? names.stream().filter(parent::isAncestorOf).toList()
                : List.of();
    }

    private static boolean isVariables(ConfigurationPropertySource source) {
        return source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
    }

    private static String dotted(ConfigurationPropertyName name) {
        List<String> elements = new ArrayList<>(List.of("flake"));
        for (int i = 1; i < name.getNumberOfElements(); i++) {
            elements.add(name.getElement(i, Form.ORIGINAL));
        }
        return String.join(".", elements);
    }

    private static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }
}
