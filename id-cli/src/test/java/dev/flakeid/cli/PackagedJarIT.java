package dev.flakeid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Drivers and stores are found through service files, which the packaging must merge. */
class PackagedJarIT {
    private static final List<String> JAR = List.of("-jar", "target/flake.jar");

    /** Standard error is part of the output, so a driver's chatter fails the test. */
    private static String outputOf(ProcessBuilder command) throws Exception {
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output.strip();
    }

    @ParameterizedTest
    @EnumSource
    void leasesAWorkerThroughEachDriver(Engine engine) throws Exception {
        try (TestDatabase database = engine.createDatabase()) {
            ProcessBuilder command =
                    Cli.process(JAR, "generate", "-t", "snowflake", "--url", database.url(), "--user", database.user());
            command.environment().put("FLAKE_DB_PASSWORD", database.password());
            assertThat(outputOf(command)).matches("\\d{19}");
        }
    }

    @Test
    void knowsTheRedisStoreAndItsOwnVersion() throws Exception {
        assertThat(outputOf(Cli.process(JAR, "validate", "-t", "flake", "42", "--set", "flake.lease.store=redis")))
                .isEqualTo("valid (flake)");
        assertThat(outputOf(Cli.process(JAR, "--version"))).matches("flake \\d+\\..*");
    }
}
