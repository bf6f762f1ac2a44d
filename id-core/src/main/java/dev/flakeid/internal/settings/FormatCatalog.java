package dev.flakeid.internal.settings;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.spi.Settings;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The formats of one {@link Flakes} by name: built in, given in code or declared in settings, and then adjusted. */
public final class FormatCatalog {
    private final Settings settings;
    private final Map<String, IdFormat<?>> originals = new LinkedHashMap<>();
    private final Map<String, IdFormat<?>> adjusted = new LinkedHashMap<>();

    public FormatCatalog(Settings settings, List<IdFormat<?>> given) {
        this.settings = settings;
        Formats.all().forEach(format -> originals.put(format.name(), format));
        given.forEach(format -> originals.put(format.name(), format));
        originals.keySet().forEach(name -> settle(name, new LinkedHashSet<>()));
        settings.keys().stream()
                .filter(key -> key.startsWith(FormatSettings.ROOT))
                .forEach(key -> settle(key.split("\\.", -1)[2], new LinkedHashSet<>()));
    }

    private IdFormat<?> settle(String name, Set<String> derivedFromIt) {
        IdFormat<?> format = adjusted.get(name);
        if (format != null) {
            return format;
        }
        if (!derivedFromIt.add(name)) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING, "The formats " + derivedFromIt + " are based on each other");
        }
        FormatSettings own = new FormatSettings(settings, name);
        format = originals.get(name);
        if (format != null && own.has("base")) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    FormatSettings.ROOT + name + ".base is set, but that format exists already. Choose another name");
        }
        if (format == null) {
            format = own.base(base -> settle(base, derivedFromIt))
                    .or(own::declared)
                    .orElseThrow(() -> unknown(name));
        }
        format = own.adjust(format);
        adjusted.put(name, format);
        return format;
    }

    public List<IdFormat<?>> all() {
        return List.copyOf(adjusted.values());
    }

    public IdFormat<?> named(String name) {
        IdFormat<?> format = adjusted.get(name);
        if (format == null) {
            throw unknown(name);
        }
        return format;
    }

    /** A known format as adjusted; any other as it is, unless that would silently ignore settings under its name. */
    public <T> IdFormat<T> effective(IdFormat<T> format) {
        IdFormat<?> known = adjusted.get(format.name());
        if (known == null) {
            return format;
        }
        if (format.equals(originals.get(format.name()))) {
            return known.as(format.type());
        }
        if (new FormatSettings(settings, format.name()).changesBits()
                && !signature(known).equals(signature(format))) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "The settings give '" + format + "' another layout or epoch than the format passed in. Derive it"
                            + " from flakes.format(...), or rename it with withName");
        }
        return format;
    }

    private static Optional<String> signature(IdFormat<?> format) {
        return format.layout().map(Layout::signature);
    }

    private FlakeException unknown(String name) {
        Set<String> names = new LinkedHashSet<>(originals.keySet());
        names.addAll(adjusted.keySet());
        return new FlakeException(
                ErrorCode.UNKNOWN_FORMAT,
                "There is no format '" + name + "'. Did you mean '" + SettingKeys.nearest(name, names)
                        + "'? To declare one, set " + FormatSettings.ROOT + name + ".layout or .base");
    }
}
