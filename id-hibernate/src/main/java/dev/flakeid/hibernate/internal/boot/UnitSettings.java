package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.internal.settings.FormatCatalog;
import dev.flakeid.internal.settings.SettingKeys;
import dev.flakeid.internal.settings.SettingNames;
import dev.flakeid.internal.settings.StoreSelector;
import dev.flakeid.spi.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * A persistence unit's own {@code flake.*} properties, and what the sources outside it add. Other software shares those
 * sources, so a name there that is no key is passed over.
 */
final class UnitSettings {
    private static final String FORMATS = "flake.formats.";
    /** The ports are those that Kubernetes announces for a service called flake-redis, say. */
    private static final Pattern OUR_VARIABLE =
            Pattern.compile("flake\\.(formats|worker|lease|clock|jdbc|redis)\\.(?!port|service\\.).+");

    private final Settings own;
    private final Set<String> knownKeys = Flakes.settingKeys();
    private final SettingNames names = new SettingNames(knownKeys);
    private final Set<String> variables = new HashSet<>();
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, String> origins = new TreeMap<>();
    private final Map<String, String> warnings = new TreeMap<>();

    UnitSettings(Map<?, ?> properties, List<SettingSource> sources) {
        own = Settings.of(properties);
        own.keys().forEach(key -> values.put(key, own.text(key).orElseThrow()));
        List<String> listed = new ArrayList<>(own.keys());
        sources.forEach(source -> listed.addAll(ourNames(source)));
        // A framework lists a variable again, with dots and hyphens in the place of its underscores.
        listed.stream().filter(UnitSettings::isVariable).forEach(name -> variables.add(SettingNames.letters(name)));
        listed.stream()
                .filter(name -> name.startsWith(FORMATS) && (name.contains("-") || !stemsFromVariable(name)))
                .sorted(Comparator.comparing(this::stemsFromVariable))
                .forEach(name -> names.learnFormat(formatOf(name)));
        sources.forEach(this::add);
        dropUnknownFormats();
        dropUnknownFields();
    }

    /** The unit's properties alone. */
    Settings own() {
        return own;
    }

    Map<String, String> values() {
        return values;
    }

    /** The title of the source of each key that is not the unit's own. */
    Map<String, String> origins() {
        return origins;
    }

    List<String> warnings() {
        return List.copyOf(warnings.values());
    }

    private void add(SettingSource source) {
        // Asked for by key first: a framework then ranks the spellings, and some sources cannot list what they hold.
        knownKeys.stream().filter(key -> !key.contains("*")).forEach(key -> take(key, source, key));
        for (String name : ourNames(source)) {
            String key = names.keyOf(dotted(name), isVariable(name));
            if (key == null) {
                reportUnknown(name, source);
            } else if (!take(key, source, key) && !take(key, source, name) && !stemsFromVariable(name)) {
                ignore(name, source.title(), "It is empty, or refers to something that is not set");
            }
        }
    }

    /** Returns whether the key has a value afterwards. */
    private boolean take(String key, SettingSource source, String name) {
        String value = values.containsKey(key) ? null : source.values().apply(name);
        if (value != null && !value.isEmpty()) {
            values.put(key, SettingNames.asWritten(key, value));
            origins.put(key, source.title());
        }
        return values.containsKey(key);
    }

    private void reportUnknown(String name, SettingSource source) {
        boolean looksLikeOurs = isVariable(name)
                ? OUR_VARIABLE.matcher(dotted(name)).matches() || names.isNearAKey(name)
                : !stemsFromVariable(name);
        if (!looksLikeOurs) {
            return;
        }
        try {
            new SettingKeys(StoreSelector.providers(List.of()).values())
                    .requireKnown(Settings.of(Map.of(dotted(name), "")));
        } catch (FlakeException e) {
            ignore(name, source.title(), e.reason());
        }
    }

    private void dropUnknownFormats() {
        for (String key : addedFormatKeys()) {
            String format = formatOf(key);
            boolean exists = values.containsKey(FORMATS + format + ".base")
                    || values.containsKey(FORMATS + format + ".layout")
                    || Formats.all().stream().anyMatch(builtIn -> builtIn.name().equals(format));
            if (!exists) {
                drop(key, "There is no format '" + format + "'. To declare one, set its layout or its base");
            }
        }
    }

    private void dropUnknownFields() {
        for (String key : addedFormatKeys()) {
            String[] parts = key.split("\\.", -1);
            if (parts[3].equals("values") && !hasField(parts[2], parts[4])) {
                drop(key, "The format '" + parts[2] + "' has no field '" + parts[4] + "'");
            }
        }
    }

    private boolean hasField(String format, String name) {
        Map<String, String> withoutValues = new HashMap<>(values);
        withoutValues.keySet().removeIf(key -> key.contains(".values."));
        return new FormatCatalog(Settings.of(withoutValues), List.of())
                .named(format).layout().stream()
                        .flatMap(layout -> layout.fields().stream())
                        .anyMatch(field -> field.name().equals(name));
    }

    private List<String> addedFormatKeys() {
        return origins.keySet().stream().filter(key -> key.startsWith(FORMATS)).toList();
    }

    private void drop(String key, String reason) {
        values.remove(key);
        ignore(key, String.valueOf(origins.remove(key)), reason);
    }

    private void ignore(String name, String title, String reason) {
        warnings.putIfAbsent(SettingNames.letters(name), name + " in " + title + " is ignored. " + reason);
    }

    private boolean stemsFromVariable(String name) {
        return variables.contains(SettingNames.letters(name));
    }

    private static Set<String> ourNames(SettingSource source) {
        Set<String> ours = new TreeSet<>(source.names());
        ours.removeIf(name -> !name.startsWith("flake.") && !isVariable(name));
        return ours;
    }

    private static boolean isVariable(String name) {
        return name.toLowerCase(Locale.ROOT).startsWith("flake_");
    }

    private static String dotted(String name) {
        return isVariable(name) ? name.toLowerCase(Locale.ROOT).replace('_', '.') : name;
    }

    private static String formatOf(String key) {
        return key.split("\\.", -1)[2];
    }
}
