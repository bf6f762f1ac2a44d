package dev.flakeid.cli.internal.options;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.FormatNames;
import dev.flakeid.IdFormat;
import dev.flakeid.cli.internal.io.Terminal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixin for {@code --type}, and for the settings that declare and adjust formats. */
public final class FormatOptions {
    @Option(
            names = {"-t", "--type"},
            paramLabel = "TYPE",
            completionCandidates = TypeNames.class,
            description = "The format: one that the settings declare, or ${COMPLETION-CANDIDATES}.")
    private @Nullable String type;

    @Mixin
    public final SettingsOptions settings;

    public FormatOptions(Terminal terminal) {
        this.settings = new SettingsOptions(terminal);
    }

    public List<IdFormat<?>> all() {
        try (Flakes flakes = settings.builder().build()) {
            return flakes.formats();
        }
    }

    public Optional<IdFormat<?>> chosen() {
        return Optional.ofNullable(type).map(this::named);
    }

    public @Nullable String chosenName() {
        return chosen().map(IdFormat::name).orElse(null);
    }

    public IdFormat<?> required() {
        return chosen().orElseThrow(() -> new FlakeException(
                ErrorCode.UNKNOWN_FORMAT,
                "No format is named. Add --type, as in -t snowflake. 'flake inspect ID' shows which ones fit an ID"));
    }

    public IdFormat<?> chosenOrFlake() {
        return chosen().orElseGet(() -> named(FormatNames.FLAKE));
    }

    public IdFormat<?> named(String name) {
        try (Flakes flakes = settings.builder().build()) {
            return flakes.format(name.toLowerCase(Locale.ROOT));
        }
    }
}
