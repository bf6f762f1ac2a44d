package dev.flakeid.internal.lease;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import dev.flakeid.testing.TestClock;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeHintTest {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    /** A file as the first release writes it, with START as its bound. Every later release must read it. */
    private static final String VERSION_1 =
            "flake-time-hint 1\nbound=1893456000000\nclock-sequence=4660\ncrc32=13e08309\n";

    private final TestClock clock = TestClock.at(START);

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("hint");
    }

    private static Flakes flakes(Path file, Clock clock) {
        return Flakes.builder()
                .clock(clock)
                .set("flake.worker-id", "1")
                .set("flake.clock.max-wait", "0")
                .set("flake.time-hint", file.toString())
                .build();
    }

    @Test
    void isWrittenAheadOfUseAndLoweredAtACleanClose() throws IOException {
        Path file = folder.resolve("new/folder/hint");
        try (Flakes flakes = flakes(file, clock)) {
            for (int i = 0; i < 10; i++) {
                clock.advance(Duration.ofMillis(900));
                flakes.generator(Formats.SNOWFLAKE).next();
                assertThat(TimeHintFile.read(file).boundMillis()).isBetween(clock.millis(), clock.millis() + 2000);
            }
        }
        assertThat(TimeHintFile.read(file).boundMillis()).isEqualTo(clock.millis());
    }

    @Test
    void aRestartUnderASlightlyEarlierClockWaits() {
        long before;
        try (Flakes flakes = flakes(file(), clock)) {
            before = flakes.generator(Formats.TWITTER).nextLong();
        }
        clock.advance(Duration.ofMillis(-20));
        try (Flakes flakes = flakes(file(), clock)) {
            IdGenerator<Snowflake> generator = flakes.generator(Formats.TWITTER);
            assertThat(generator.tryNext().retryAfter()).isEqualTo(Duration.ofMillis(21));
            assertFails(ErrorCode.CLOCK_BEHIND_HINT, generator::next);
            clock.advance(Duration.ofMillis(21));
            assertThat(generator.nextLong()).isEqualTo(before + (1 << 22));
        }
    }

    @Test
    void aRestartUnderAMuchEarlierClockIsRefusedAndLeavesTheFile() throws IOException {
        Files.writeString(file(), VERSION_1);
        clock.advance(Duration.ofHours(-1));
        try (Flakes flakes = flakes(file(), clock)) {
            assertFails(ErrorCode.CLOCK_BEHIND_HINT, () -> flakes.generator(Formats.FLAKE))
                    .contains(file().toString(), START.toString());
        }
        assertThat(file()).hasContent(VERSION_1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n"})
    void keepsTheClockSequenceOfVersion1Uuids(String lineEnd) throws IOException {
        Files.writeString(file(), VERSION_1.replace("\n", lineEnd));
        for (int restart = 0; restart < 2; restart++) {
            clock.advance(Duration.ofSeconds(1));
            try (Flakes flakes = flakes(file(), clock)) {
                assertThat(flakes.generator(Formats.UUID1).next().clockSequence())
                        .isEqualTo(4660);
            }
        }
    }

    static Stream<String> damagedFiles() {
        return Stream.of(
                "", "\0".repeat(70), VERSION_1.substring(0, 30), VERSION_1.replace("1893", "1693"), VERSION_1 + "x");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("damagedFiles")
    void aDamagedFileIsNamedAndLeftAlone(String content) throws IOException {
        Files.writeString(file(), content);
        try (Flakes flakes = flakes(file(), clock)) {
            assertFails(ErrorCode.TIME_HINT_DAMAGED, () -> flakes.generator(Formats.FLAKE))
                    .contains(file().toString());
        }
        assertThat(Files.readString(file())).isEqualTo(content);
    }

    @Test
    void aFileOfALaterReleaseOrAFolderIsRefused() throws IOException {
        Files.writeString(file(), "flake-time-hint 2\nanything\n");
        assertFails(ErrorCode.STORE_INCOMPATIBLE, () -> flakes(file(), clock).generator(Formats.FLAKE));
        Path subfolder = Files.createDirectory(folder.resolve("sub"));
        assertFails(
                ErrorCode.TIME_HINT_UNAVAILABLE, () -> flakes(subfolder, clock).generator(Formats.FLAKE));
    }

    @Test
    void noIdIsIssuedPastWhatCouldBeWritten() throws IOException {
        try (Flakes flakes = flakes(file(), clock)) {
            IdGenerator<Flake> generator = flakes.generator(Formats.FLAKE);
            Path obstacle = Files.createDirectory(folder.resolve("hint.tmp"));
            clock.advance(Duration.ofSeconds(3));
            assertFails(ErrorCode.TIME_HINT_UNAVAILABLE, generator::next);
            Files.delete(obstacle);
            assertThat(generator.next().instant()).isEqualTo(clock.instant());
        }
    }

    @Test
    void instancesInOneJvmShareTheFileUntilTheLastCloses() throws IOException {
        try (Flakes first = flakes(file(), clock)) {
            first.generator(Formats.FLAKE).next();
            try (Flakes second = flakes(folder.resolve("./hint"), clock)) {
                clock.advance(Duration.ofMillis(5));
                second.generator(Formats.SNOWFLAKE).next();
            }
            assertThat(TimeHintFile.read(file()).boundMillis()).isEqualTo(START.toEpochMilli() + 2000);
        }
        assertThat(TimeHintFile.read(file()).boundMillis()).isEqualTo(START.toEpochMilli() + 5);
    }

    @Test
    void isLockedAgainstASecondProcessAndOutlivesItsCrash() throws Exception {
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Holder.class.getName(),
                        file().toString())
                .start();
        try (BufferedReader output = other.inputReader(StandardCharsets.UTF_8);
                Flakes flakes = flakes(file(), clock)) {
            Snowflake theirs = Snowflake.parse(output.readLine());
            assertFails(ErrorCode.TIME_HINT_LOCKED, () -> flakes.generator(Formats.TWITTER))
                    .contains(file().toString());
            other.destroyForcibly().waitFor();
            clock.advance(Duration.ofSeconds(2));
            assertFails(ErrorCode.CLOCK_BEHIND_HINT, flakes.generator(Formats.TWITTER)::next);
            clock.advance(Duration.ofMillis(1));
            assertThat(flakes.generator(Formats.TWITTER).next()).isGreaterThan(theirs);
        } finally {
            other.destroyForcibly();
        }
    }

    static final class Holder {
        public static void main(String[] arguments) throws IOException {
            System.out.println(flakes(Path.of(arguments[0]), TestClock.at(START))
                    .generator(Formats.TWITTER)
                    .next());
            System.in.readAllBytes();
        }
    }
}
