package dev.flakeid.spring.internal.boot;

import dev.flakeid.Flakes;
import dev.flakeid.internal.settings.SettingNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

    private final Environment environment;
    private final Set<String> knownKeys = Flakes.settingKeys();
    private final SettingNames spellings = new SettingNames(knownKeys);
    private final Map<String, String> settings = new HashMap<>();

    private EnvironmentSettings(Environment environment) {
        this.environment = environment;
    }

    /** An unknown key is kept for {@code Flakes} to refuse, unless it is an environment variable. */
    public static Map<String, String> read(Environment environment) {
        Iterable<ConfigurationPropertySource> sources = ConfigurationPropertySources.get(environment);
        EnvironmentSettings reader = new EnvironmentSettings(environment);
        sources.forEach(reader::learnFormatNames);
        sources.forEach(reader::add);
        return reader.settings;
    }

    private void learnFormatNames(ConfigurationPropertySource source) {
        if (!isVariables(source)) {
            namesBelow(FORMATS, source).forEach(name -> spellings.learnFormat(name.getElement(2, Form.ORIGINAL)));
        }
    }

    private void add(ConfigurationPropertySource source) {
        // Asked for by name as well, since some sources cannot list what they hold.
        knownKeys.stream()
                .filter(ConfigurationPropertyName::isValid)
                .forEach(key -> put(key, source.getConfigurationProperty(ConfigurationPropertyName.of(key))));
        for (ConfigurationPropertyName name : namesBelow(ROOT, source)) {
            String key = spellings.keyOf(dotted(name), isVariables(source));
            if (key != null || !isVariables(source)) {
                put(key != null ? key : dotted(name), source.getConfigurationProperty(name));
            }
        }
    }

    private void put(String key, @Nullable ConfigurationProperty property) {
        if (property != null) {
            String value = environment.resolvePlaceholders(property.getValue().toString());
            settings.putIfAbsent(key, SettingNames.asWritten(key, value));
        }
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
}
