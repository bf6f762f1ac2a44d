package dev.flakeid.cli;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.FormatNames;
import dev.flakeid.IdFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixin for {@code --type}, and for the settings that declare and adjust formats. */
final class FormatOptions {
    @Option(
            names = {"-t", "--type"},
            paramLabel = "TYPE",
            completionCandidates = TypeNames.class,
            description = "The format: one that the settings declare, or ${COMPLETION-CANDIDATES}.")
    private @Nullable String type;

    @Mixin
    final SettingsOptions settings;

    FormatOptions(Terminal terminal) {
        this.settings = new SettingsOptions(terminal);
    }

    List<IdFormat<?>> all() {
        try (Flakes flakes = settings.builder().build()) {
            return flakes.formats();
        }
    }

    Optional<IdFormat<?>> chosen() {
        return Optional.ofNullable(type).map(this::named);
    }

    @Nullable
    String chosenName() {
        return chosen().map(IdFormat::name).orElse(null);
    }

    IdFormat<?> required() {
        return chosen().orElseThrow(() -> new FlakeException(
                ErrorCode.UNKNOWN_FORMAT,
                "No format is named. Add --type, as in -t snowflake. 'flake inspect ID' shows which ones fit an ID"));
    }

    IdFormat<?> chosenOrFlake() {
        return chosen().orElseGet(() -> named(FormatNames.FLAKE));
    }

    IdFormat<?> named(String name) {
        try (Flakes flakes = settings.builder().build()) {
            return flakes.format(name.toLowerCase(Locale.ROOT));
        }
    }
}
