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
        return outputOf(command, 0);
    }

    private static String outputOf(ProcessBuilder command, int exitCode) throws Exception {
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isEqualTo(exitCode);
        return output.strip();
    }

    @ParameterizedTest
    @EnumSource
    void leasesAWorkerThroughEachDriver(Engine engine) throws Exception {
        try (TestDatabase database = engine.createDatabase()) {
            ProcessBuilder command = Cli.process(
                    JAR,
                    "generate",
                    "-t",
                    "snowflake",
                    "--url",
                    database.urlWithoutMysqlDriver(),
                    "--user",
                    database.user());
            command.environment().put("FLAKE_DB_PASSWORD", database.password());
            // Servers for tests are quick rather than durable.
            assertThat(outputOf(command)).matches("(Warning: Leases could be lost.*\\R)*\\d{19}");
        }
    }

    /** The tests' own class path has MySQL's driver, which the jar lacks. */
    @Test
    void aMysqlUrlIsToldWhatWorks() throws Exception {
        assertThat(outputOf(
                        Cli.process(
                                JAR,
                                "migrate",
                                "plan",
                                "--to",
                                "bigint",
                                "--all",
                                "--url",
                                "jdbc:mysql://127.0.0.1:1/app"),
                        1))
                .contains("No driver reads this --url", "write jdbc:mariadb:", "cannot be migrated");
    }

    @Test
    void knowsTheRedisStoreAndItsOwnVersion() throws Exception {
        assertThat(outputOf(Cli.process(JAR, "validate", "-t", "flake", "42", "--set", "flake.lease.store=redis")))
                .isEqualTo("valid (flake)");
        assertThat(outputOf(Cli.process(JAR, "--version"))).matches("flake \\d+\\..*");
    }
}
