package dev.flakeid.internal.generator;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import dev.flakeid.fixtures.MemoryLeaseStore;
import dev.flakeid.fixtures.ScriptedClock;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A clock that was an hour fast is corrected, under {@code flake.clock.on-backward=continue}. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CorrectedClockTest {
    private static final Instant FAST = Instant.parse("2030-01-01T01:00:00Z");
    private static final Duration HOUR = Duration.ofHours(1);
    private static final String SETTING = "flake.clock.on-backward";

    private final TestClock clock = TestClock.at(FAST);

    @TempDir
    Path folder;

    private Flakes.Builder builder() {
        return Flakes.builder()
                .clock(clock)
                .random(new Random(7))
                .set(SETTING, "continue")
                .set("flake.clock.max-wait", "0");
    }

    private Flakes.Builder fixedWithHint(String file) {
        return builder()
                .set("flake.worker-id", "3")
                .set("flake.time-hint", folder.resolve(file).toString());
    }

    private void correctTheClock() {
        clock.advance(HOUR.negated());
    }

    static Stream<IdFormat<?>> formatsThatNeedNoWorker() {
        return Formats.all().stream().filter(format -> format.hasTime() && !format.needsWorker());
    }

    @ParameterizedTest
    @MethodSource("formatsThatNeedNoWorker")
    <T> void idsGoOnFromTheirLastTimeWithOneWarningUntilTheClockCatchesUp(IdFormat<T> format) {
        try (LogCapture log = LogCapture.of("dev.flakeid.clock");
                Flakes flakes = builder().build()) {
            IdGenerator<T> generator = flakes.generator(format);
            List<T> ids = new ArrayList<>(generator.next(2));
            correctTheClock();
            for (int minute = 0; minute < 60; minute++) {
                ids.add(generator.next());
                ids.addAll(generator.next(2));
                assertThat(flakes.status().get(0).aheadOfClock()).isEqualTo(HOUR.minusMinutes(minute));
                assertThat(flakes.status().get(0).problem()).isEmpty();
                clock.advance(Duration.ofMinutes(1));
            }
            assertThat(ids).allSatisfy(id -> assertThat(format.instant(id)).isBetween(FAST, FAST.plusMillis(1)));

            clock.advance(Duration.ofSeconds(1));
            ids.add(generator.next());
            assertThat(format.instant(ids.get(ids.size() - 1))).isEqualTo(clock.instant());
            assertThat(ids).doesNotHaveDuplicates();
            boolean isRandomWithinATick = format.layout().orElseThrow().bitsOf(Field.Kind.RANDOM) >= 64;
            if (format.isTimeOrdered() && !isRandomWithinATick) {
                assertThat(ids).map(format::toBytes).isSortedAccordingTo(Arrays::compareUnsigned);
            }
            assertThat(flakes.status().get(0).aheadOfClock()).isZero();
            assertThat(flakes.status().get(0).clockSteps()).isOne();
            assertThat(log.warnings()).singleElement().asString().contains("PT1H behind", SETTING);
        }
    }

    @Test
    void withoutTheSettingTheErrorNamesIt() {
        try (Flakes flakes = builder().set(SETTING, "fail").build()) {
            flakes.generator(Formats.ULID).next();
            correctTheClock();
            assertFails(ErrorCode.CLOCK_MOVED_BACKWARD, flakes.generator(Formats.ULID)::next)
                    .contains("set " + SETTING + "=continue");
        }
        assertFails(
                ErrorCode.INVALID_SETTING,
                () -> builder().set(SETTING, "ignore").build());
    }

    @Test
    void aFullTickIsLeftNoFasterThanTimePasses() {
        try (Flakes flakes = builder().build()) {
            IdGenerator<Flake> generator = flakes.generator(Formats.FLAKE);
            generator.next();
            correctTheClock();
            generator.next(65_535);
            assertThat(generator.tryNext().retryAfter()).isEqualTo(Duration.ofMillis(1));

            clock.advance(Duration.ofMillis(1));
            assertThat(Formats.FLAKE.instant(generator.next())).isEqualTo(FAST.plusMillis(1));
            assertThat(flakes.status().get(0).aheadOfClock()).isEqualTo(HOUR);
        }
    }

    @Test
    void threadsThatFillManyTicksGetDistinctIdsInOrder() {
        AtomicLong readings = new AtomicLong();
        AtomicLong start = new AtomicLong(FAST.toEpochMilli());
        try (Flakes flakes = fixedWithHint("hint")
                .clock(new ScriptedClock(() -> start.get() + readings.incrementAndGet() / 4))
                .set("flake.clock.max-wait", "1m")
                .build()) {
            IdGenerator<Snowflake> generator = flakes.generator(Formats.SNOWFLAKE);
            long first = generator.nextLong();
            start.addAndGet(-HOUR.toMillis());
            List<long[]> batches = IntStream.range(0, 8)
                    .parallel()
                    .mapToObj(i -> generator.nextLongs(20_000))
                    .toList();

            assertThat(batches).allSatisfy(batch -> assertThat(batch).isSorted());
            assertThat(batches.stream()
                            .flatMapToLong(Arrays::stream)
                            .filter(id -> id > first)
                            .distinct()
                            .count())
                    .isEqualTo(160_000);
        }
    }

    @Test
    void aStopAndAStartKeepTheOrderUnderTheNewWorker() {
        try (Flakes flakes = builder().build()) {
            IdGenerator<Flake> generator = flakes.generator(Formats.FLAKE);
            generator.next();
            correctTheClock();
            for (int restarts = 0; restarts < 10; restarts++) {
                Flake before = generator.next();
                flakes.stop();
                flakes.start();
                assertThat(generator.next()).isGreaterThan(before);
            }
        }
    }

    @Test
    void aFixedWorkerGoesOnFromItsHintAfterACloseAndAfterACrash() throws IOException {
        long last;
        try (Flakes flakes = fixedWithHint("closed").build()) {
            IdGenerator<Snowflake> generator = flakes.generator(Formats.TWITTER);
            generator.nextLong();
            correctTheClock();
            generator.nextLongs(4095);
            // Further than the hint is written ahead.
            for (int tick = 0; tick < 2100; tick++) {
                clock.advance(Duration.ofMillis(1));
                generator.nextLongs(4096);
            }
            clock.advance(Duration.ofMillis(1));
            last = generator.nextLong();
            Files.copy(folder.resolve("closed"), folder.resolve("crashed"));
        }
        assertFails(
                        ErrorCode.CLOCK_BEHIND_HINT,
                        () -> fixedWithHint("closed")
                                .set(SETTING, "fail")
                                .build()
                                .generator(Formats.TWITTER))
                .contains(SETTING);
        for (String file : List.of("closed", "crashed")) {
            try (Flakes flakes = fixedWithHint(file).build()) {
                assertThat(flakes.generator(Formats.TWITTER).nextLong()).isGreaterThan(last);
                assertThat(flakes.status().get(0).aheadOfClock()).isGreaterThan(HOUR);
            }
        }
    }

    @Test
    void aFixedWorkerWithoutAHintStillFailsAsARestartWouldRepeatItsIds() {
        assertStillFails(builder().set("flake.worker-id", "3"));
    }

    @Test
    void aLeasedWorkerStillFailsAndDoesNotStartBehindAHint() {
        Flakes.Builder leased =
                fixedWithHint("hint").set("flake.worker-id", "lease").leaseStore(new MemoryLeaseStore(clock));
        assertStillFails(leased);
        try (Flakes flakes = leased.build()) {
            assertFails(ErrorCode.CLOCK_BEHIND_HINT, () -> flakes.generator(Formats.FLAKE));
        }
    }

    private void assertStillFails(Flakes.Builder builder) {
        try (Flakes flakes = builder.build()) {
            flakes.generator(Formats.FLAKE).next();
            correctTheClock();
            assertFails(ErrorCode.CLOCK_MOVED_BACKWARD, flakes.generator(Formats.FLAKE)::next)
                    .contains("does not apply");
            assertThat(flakes.status().get(0).aheadOfClock()).isZero();
        }
    }
}
