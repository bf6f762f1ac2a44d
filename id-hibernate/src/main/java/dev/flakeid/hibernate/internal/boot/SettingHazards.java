package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.internal.settings.FormatCatalog;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Notices where settings from outside a persistence unit could make IDs repeat, or go missing. */
final class SettingHazards {
    private static final Pattern CHOOSES_STORE = Pattern.compile(
            "flake\\.(lease\\.store|jdbc\\.(url|user|lease-table)|redis\\.(url|key-prefix)|formats\\..*\\.generator)");

    private SettingHazards() {}

    /** A native image has its mapping from the build, and only its settings from the run. */
    static void requireAsMapped(IdMapping mapping, Flakes flakes) {
        String name = mapping.format().name();
        if (!flakes.format(name).equals(mapping.format())) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    ("The format '%s' of %s has changed since the mapping was built. Give flake.formats.%s.* to the"
                                    + " build too, as in application.properties")
                            .formatted(name, mapping.attribute(), name));
        }
    }

    /** Release 0.1 read only the unit's own properties, so stored IDs may have the format that those give. */
    static Optional<String> changedFormat(IdMapping mapping, UnitSettings settings) {
        IdFormat<?> format = mapping.format();
        IdFormat<?> earlier;
        try {
            earlier = new FormatCatalog(settings.own(), List.of()).named(format.name());
        } catch (FlakeException e) {
            // Without the other sources the unit does not start, so it has stored nothing without them.
            return Optional.empty();
        }
        String prefix = "flake.formats." + format.name() + ".";
        String hazard;
        if (!signature(earlier).equals(signature(format)) && !storeRemembers(earlier, settings)) {
            hazard = "another layout, epoch or unit, and no lease store is sure to know the earlier one. If IDs were"
                    + " issued without these settings, new ones can repeat them";
        } else if (mapping.storage() == Storage.TEXT
                && (settings.origins().containsKey(prefix + "text")
                        || settings.origins().containsKey(prefix + "prefix"))) {
            hazard = "another text. If IDs were stored without these settings, they will not be found";
        } else {
            return Optional.empty();
        }
        return Optional.of(("Settings from outside the persistence unit give the format '%s' %s. Release 0.1 ignored"
                        + " such settings: if it stored IDs, remove %s*. Otherwise move them among the unit's"
                        + " properties, or declare a format with a name of its own")
                .formatted(format.name(), hazard, prefix));
    }

    /** Replicas that share a file of settings share its number too, and only a claim would show that. */
    static Optional<String> unclaimedWorker(GeneratorStatus status, UnitSettings settings) {
        Map<String, String> values = settings.values();
        if (status.worker().isEmpty() || status.leaseBound().isPresent() || values.containsKey("flake.lease.store")) {
            return Optional.empty();
        }
        String worker = Long.toString(status.worker().getAsLong());
        return Stream.of("flake.formats." + status.format().name() + ".worker-id", "flake.worker-id")
                .filter(key -> settings.origins().containsKey(key))
                .filter(key -> values.getOrDefault(key, "").strip().equals(worker))
                .findFirst()
                .map(key -> ("%s=%s in %s is claimed in no lease store, so two processes with this setting would repeat"
                                + " each other's IDs. Set flake.lease.store=jdbc to have that checked, or to none if"
                                + " each process has its own number")
                        .formatted(key, worker, settings.origins().get(key)));
    }

    /** If so, the store refuses the change with {@code LAYOUT_CHANGED}. */
    private static boolean storeRemembers(IdFormat<?> earlier, UnitSettings settings) {
        return earlier.needsWorker()
                && settings.own().keys().stream().noneMatch(key -> key.endsWith(".worker-id"))
                && settings.origins().keySet().stream().noneMatch(CHOOSES_STORE.asMatchPredicate());
    }

    private static Optional<String> signature(IdFormat<?> format) {
        return format.layout().map(Layout::signature);
    }
}
