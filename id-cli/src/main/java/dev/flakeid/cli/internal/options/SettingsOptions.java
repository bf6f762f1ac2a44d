package dev.flakeid.cli.internal.options;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.cli.internal.io.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for {@code --set} and {@code --config}. */
public final class SettingsOptions {
    private final Terminal terminal;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "A flake.* setting. Repeat it for more. It wins over --config.")
    private List<String> assignments = new ArrayList<>();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A properties file, such as application.properties, whose flake.* keys are read.")
    private @Nullable Path file;

    /** Kept, because the file may be a pipe that can be read only once. */
    private @Nullable Map<String, String> settings;

    SettingsOptions(Terminal terminal) {
        this.terminal = terminal;
    }

    /** A builder that has these settings and the terminal's clock. */
    Flakes.Builder builder() {
        return Flakes.builder().settings(asMap()).clock(terminal.clock());
    }

    /** A copy of the settings. Their keys and values are checked when a {@link Flakes} is built. */
    public Map<String, String> asMap() {
        if (settings == null) {
            settings = read();
        }
        return new LinkedHashMap<>(settings);
    }

    private Map<String, String> read() {
        Map<String, String> all = new LinkedHashMap<>(file == null ? Map.of() : ConfigFile.read(file));
        for (String assignment : assignments) {
            String[] parts = assignment.split("=", 2);
            String key = parts[0].strip();
            if (parts.length < 2 || !key.startsWith(ConfigFile.PREFIX)) {
                // What follows a wrong separator may be a password.
                String shown = key.replaceFirst("(?s)[:\\s].*", "...");
                throw new FlakeException(
                        ErrorCode.UNKNOWN_SETTING,
                        "--set " + shown + " must be a key that starts with 'flake.', then = and a value, as in"
                                + " --set flake.worker-id=7");
            }
            all.put(key, parts[1]);
        }
        return all;
    }
}
