package dev.flakeid.internal.generator;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Attempt;
import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import dev.flakeid.fixtures.ScriptedClock;
import dev.flakeid.fixtures.Threads;
import dev.flakeid.testing.TestClock;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClockAndSequenceTest {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private final TestClock clock = TestClock.at(START);

    private static Flakes.Builder builder(Clock clock) {
        return Flakes.builder().clock(clock).random(new Random(7)).set("flake.worker-id", "3");
    }

    private IdGenerator<Snowflake> impatient(IdFormat<Snowflake> format) {
        return builder(clock).set("flake.clock.max-wait", "0").build().generator(format);
    }

    private static Instant timeOf(long id) {
        return Formats.SNOWFLAKE.instant(Snowflake.of(id));
    }

    @Test
    void theUsualCallReadsTheClockOnce() {
        AtomicLong readings = new AtomicLong();
        IdGenerator<Snowflake> generator = builder(
                        new ScriptedClock(() -> START.toEpochMilli() + readings.incrementAndGet() / 3))
                .build()
                .generator(Formats.SNOWFLAKE);
        long before = readings.get();
        for (int i = 0; i < 100; i++) {
            generator.nextLong();
        }
        generator.next();
        generator.nextLongs(1000);
        assertThat(readings.get() - before).isEqualTo(102);
    }

    @Test
    void aSmallStepBackIsAbsorbedAndCounted() {
        Flakes flakes = builder(clock).countIssuedIds().build();
        long first = flakes.generator(Formats.SNOWFLAKE).nextLong();
        clock.advance(Duration.ofSeconds(-2));
        assertThat(flakes.generator(Formats.SNOWFLAKE).nextLongs(2)).containsExactly(first + 1, first + 2);
        assertThat(flakes.generator(Formats.SNOWFLAKE).nextLong()).isEqualTo(first + 3);
        assertThat(flakes.status().get(0).clockSteps()).isOne();
        assertThat(flakes.status().get(0).issued()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "500ms, 501", "PT10S, 10001"})
    void aLargerStepBackIsAnErrorThatChangesNothing(String allowance, long step) {
        Flakes flakes =
                builder(clock).set("flake.clock.max-backward", allowance).build();
        IdGenerator<Snowflake> generator = flakes.generator(Formats.SNOWFLAKE);
        long first = generator.nextLong();
        clock.advance(Duration.ofMillis(-step));
        assertFails(ErrorCode.CLOCK_MOVED_BACKWARD, generator::nextLong).contains("flake.clock.max-backward");
        assertFails(ErrorCode.CLOCK_MOVED_BACKWARD, generator::tryNext);
        assertThat(flakes.status().get(0).problem().orElseThrow().code()).isEqualTo(ErrorCode.CLOCK_MOVED_BACKWARD);
        clock.advance(Duration.ofMillis(1));
        assertThat(generator.nextLong()).isEqualTo(first + 1);
        assertThat(flakes.status().get(0).problem()).isEmpty();
    }

    @Test
    void aFullSequenceNeverRunsAheadOfTheClock() {
        IdGenerator<Snowflake> generator = impatient(Formats.TWITTER);
        assertThat(LongStream.of(generator.nextLongs(4096)).mapToObj(ClockAndSequenceTest::timeOf))
                .containsOnly(START);
        clock.advance(Duration.ofNanos(250_000));
        assertFails(ErrorCode.SEQUENCE_EXHAUSTED, generator::nextLong);
        assertThat(generator.tryNext().id()).isEmpty();
        assertThat(generator.tryNext().retryAfter()).isEqualTo(Duration.ofNanos(750_000));
        clock.advance(Duration.ofNanos(750_000));
        assertThat(generator.tryNext().id())
                .contains(Formats.TWITTER.compose(
                        Map.of("time", START.plusMillis(1), "datacenter", 0, "worker", 3, "sequence", 0)));
    }

    @Test
    void aFullSequenceWaitsForTheNextTick() throws Exception {
        Flakes flakes = builder(clock).set("flake.clock.max-wait", "1m").build();
        IdGenerator<Snowflake> generator = flakes.generator(Formats.TWITTER);
        generator.nextLongs(4096);
        CompletableFuture<Long> waiting = CompletableFuture.supplyAsync(generator::nextLong);
        while (flakes.status().get(0).waits() == 0) {
            Thread.onSpinWait();
        }
        assertThat(waiting).isNotDone();
        clock.advance(Duration.ofMillis(1));
        assertThat(timeOf(waiting.get())).isEqualTo(START.plusMillis(1));
    }

    @Test
    void waitingEndsAtTheLimitOrOnAnInterrupt() {
        IdGenerator<Snowflake> generator =
                builder(clock).set("flake.clock.max-wait", "20ms").build().generator(Formats.TWITTER);
        generator.nextLongs(4096);
        assertFails(ErrorCode.SEQUENCE_EXHAUSTED, generator::next);

        IdGenerator<Snowflake> patient =
                builder(clock).set("flake.clock.max-wait", "1h").build().generator(Formats.TWITTER);
        patient.nextLongs(4096);
        Thread.currentThread().interrupt();
        assertFails(ErrorCode.INTERRUPTED, patient::next);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void timeOutsideTheLayoutIsAnErrorAtStartUpAndLater() {
        Instant epoch = Formats.SNOWFLAKE.layout().orElseThrow().epoch();
        clock.set(epoch.minusMillis(1));
        assertFails(ErrorCode.EPOCH_IN_FUTURE, () -> impatient(Formats.SNOWFLAKE));
        clock.set(epoch);
        assertThat(impatient(Formats.TWITTER).nextLong()).isEqualTo(3 << 12);

        clock.set(Formats.SNOWFLAKE.lastInstant());
        IdGenerator<Snowflake> generator = impatient(Formats.SNOWFLAKE);
        assertThat(generator.nextLong()).isGreaterThan(Long.MAX_VALUE - (1 << 22));
        clock.advance(Duration.ofMillis(1));
        assertFails(ErrorCode.TIME_EXHAUSTED, generator::nextLong).contains("2080-07-10");
        assertFails(ErrorCode.TIME_EXHAUSTED, () -> impatient(Formats.SNOWFLAKE));
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "2, 1, 1", "2, 1000, 300", "3, 1024, 1"})
    void atLowTrafficEachTablesIdsSpreadEvenly(int tables, int millisBetween, int jitter) {
        Random random = new Random(1);
        IdGenerator<Snowflake> generator = impatient(Formats.SNOWFLAKE);
        long[] firstTable = new long[40_000];
        for (int i = 0; i < firstTable.length; i++) {
            clock.advance(Duration.ofMillis(millisBetween + random.nextInt(jitter)));
            firstTable[i] = generator.nextLongs(tables)[0];
        }
        for (int shards = 2; shards <= 1024; shards++) {
            double[] counts = new double[shards];
            for (long id : firstTable) {
                counts[(int) (id % shards)]++;
            }
            double expected = (double) firstTable.length / shards;
            double chiSquare = Arrays.stream(counts)
                    .map(count -> (count - expected) * (count - expected) / expected)
                    .sum();
            assertThat(chiSquare).as("modulo %d", shards).isLessThan(shards + 10 + 6 * Math.sqrt(2 * shards));
        }
    }

    @Test
    void underLoadEveryTickAfterTheFirstHas4096Ids() {
        IdGenerator<Snowflake> generator = impatient(Formats.SNOWFLAKE);
        List<Long> perTick = new ArrayList<>();
        for (int tick = 0; tick < 10; tick++) {
            perTick.add(Stream.generate(generator::tryNext)
                    .takeWhile(attempt -> attempt.id().isPresent())
                    .count());
            clock.advance(Duration.ofMillis(1));
        }
        assertThat(perTick.get(0)).isBetween(3073L, 4096L);
        assertThat(perTick.subList(1, 10)).containsOnly(4096L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"snowflake", "flake"})
    void tenMillionIdsOnEightThreadsUnderAClockThatStallsAndStepsBack(String name) throws Exception {
        // Each millisecond lasts 6,000 readings, more than a Snowflake's sequence; every eighth is 3 ms in the past.
        AtomicLong readings = new AtomicLong();
        Clock erratic = new ScriptedClock(() -> {
            long step = readings.addAndGet(1) / 6000;
            return START.toEpochMilli() + step - (step % 8 == 7 ? 3 : 0);
        });
        try (Flakes flakes = builder(erratic).build()) {
            Supplier<Attempt<?>> attempts = flakes.generator(flakes.format(name))::tryNext;
            List<long[]> drawn = Threads.run(8, thread -> {
                long[] ids = new long[1_250_000];
                for (int filled = 0; filled < ids.length; ) {
                    Optional<?> id = attempts.get().id();
                    if (id.isPresent()) {
                        ids[filled++] = id.get() instanceof Flake flake
                                ? flake.toUuid().getMostSignificantBits() << 16
                                        | (flake.toUuid().getLeastSignificantBits() & 0xFFFF)
                                : ((Snowflake) id.get()).toLong();
                    }
                }
                return ids;
            });
            drawn.forEach(ClockAndSequenceTest::assertRising);
            long[] all = drawn.stream().flatMapToLong(LongStream::of).sorted().toArray();
            assertThat(all.length).isEqualTo(10_000_000);
            assertRising(all);
            assertThat(flakes.status().get(0).clockSteps()).isGreaterThan(100);
        }
    }

    private static void assertRising(long[] ids) {
        assertThat(IntStream.range(1, ids.length)
                        .filter(i -> ids[i] <= ids[i - 1])
                        .findFirst())
                .isEmpty();
    }

    @Test
    void instancesOnTheSystemClockWithOneLayoutAndWorkerShareASequence() {
        try (Flakes one = Flakes.configure(Map.of("flake.worker-id", "901"));
                Flakes other = Flakes.builder()
                        .clock(Clock.system(ZoneId.of("Asia/Tokyo")))
                        .set("flake.worker-id", "901")
                        .build()) {
            List<IdGenerator<Snowflake>> generators = List.of(
                    one.generator(Formats.SNOWFLAKE), other.generator(Formats.TWITTER), one.generator(Formats.TWITTER));
            assertRising(IntStream.range(0, 30_000)
                    .mapToLong(i -> generators.get(i % 3).nextLong())
                    .toArray());
        }
    }

    @Test
    void anInstanceWithItsOwnClockStandsAlone() {
        assertThat(impatient(Formats.TWITTER).nextLong())
                .isEqualTo(impatient(Formats.TWITTER).nextLong());
    }

    @Test
    void aClosedInstanceStaysClosed() {
        Flakes flakes = builder(clock).build();
        IdGenerator<Flake> generator = flakes.generator(Formats.FLAKE);
        flakes.close();
        assertFails(ErrorCode.STOPPED, generator::next);
        assertFails(ErrorCode.STOPPED, flakes::start);
        assertFails(ErrorCode.STOPPED, () -> flakes.generator(Formats.ULID));
        assertThat(flakes.isRunning()).isFalse();
    }
}
