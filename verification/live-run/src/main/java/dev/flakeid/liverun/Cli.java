package dev.flakeid.liverun;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.flakeid.testing.TestDatabase;
import java.io.BufferedReader;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs {@code flake migrate} as a user would, each time in a new process with a small heap. */
final class Cli {
    private static final Pattern PROGRESS = Pattern.compile("[a-z]+ \\d+/\\d+: (.*)");

    private final TestDatabase database;
    private final String route;

    /** Hears each report of progress, also those that were on their way at a kill. */
    interface Watcher {
        /** Returns true to kill the migrator. */
        boolean killsAt(String step) throws IOException, InterruptedException, SQLException;
    }

    Cli(TestDatabase database, String route) {
        this.database = database;
        this.route = route;
    }

    String prepare() {
        return "prepare" + keys()
                + " --sequence %1$s=%1$s_seq --sequence %2$s=%2$s_seq"
                        .formatted(Family.POOLED.parentTable(), Family.POOLED.childTable());
    }

    /** The open session is the one that measures the stall. */
    String runOffline() {
        return "run --accept sessions:open" + keys();
    }

    void run(String command) throws IOException, InterruptedException, SQLException {
        run(command, step -> false);
    }

    /** Returns the last step that it reported before it was killed, or nothing where it succeeded. */
    Optional<String> run(String command, Watcher watcher) throws IOException, InterruptedException, SQLException {
        Process process =
                Jvm.migrator(database, command).redirectErrorStream(true).start();
        List<String> output = new ArrayList<>();
        String step = "";
        boolean killed = false;
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                output.add(line);
                Matcher progress = PROGRESS.matcher(line);
                if (progress.matches()) {
                    step = progress.group(1);
                    // Unlike the process, its handle leaves the output open.
                    killed |= watcher.killsAt(step) && process.toHandle().destroyForcibly();
                }
            }
            if (process.waitFor() == 0) {
                return Optional.empty();
            } else if (killed) {
                return Optional.of(step);
            }
            throw new IllegalStateException("flake migrate " + command + " failed:\n" + String.join("\n", output));
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    private String keys() {
        return Arrays.stream(Family.values())
                .map(family -> family.parentTable() + "," + family.childTable())
                .collect(joining(",", " --to " + route + " --tables ", ""));
    }
}
