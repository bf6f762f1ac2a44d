package dev.flakeid.internal.lease;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import dev.flakeid.fixtures.MemoryLeaseStore;
import dev.flakeid.fixtures.ScriptedClock;
import dev.flakeid.fixtures.Threads;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.sequence.Entropy;
import dev.flakeid.internal.sequence.GeneratorContext;
import dev.flakeid.internal.sequence.SequenceRegistry;
import dev.flakeid.internal.settings.StoreSelector;
import dev.flakeid.internal.settings.TimingSettings;
import dev.flakeid.internal.worker.Host;
import dev.flakeid.internal.worker.WorkerStrategies;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.Settings;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestClock;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The holder's side of a lease. Each real store has the contract's own suite. */
class LeaseHolderTest {
    private static final IdFormat<Snowflake> FORMAT = Formats.TWITTER;

    private final TestClock clock = TestClock.at("2030-01-01T00:00:00Z");
    private final MemoryLeaseStore store = new MemoryLeaseStore(clock);
    private final List<Flakes> opened = new ArrayList<>();

    @AfterEach
    void closeAll() {
        store.down = false;
        opened.forEach(Flakes::close);
    }

    private Flakes flakes(UnaryOperator<Flakes.Builder> more) {
        Flakes.Builder builder = Flakes.builder()
                .clock(clock)
                .leaseStore(store)
                .set("flake.lease.acquire-timeout", "0")
                .set("flake.clock.max-wait", "20s");
        opened.add(more.apply(builder).build());
        return opened.get(opened.size() - 1);
    }

    private IdGenerator<Snowflake> generator(String key, String value) {
        return flakes(builder -> builder.set(key, value)).generator(FORMAT);
    }

    private static long workerOf(Snowflake id) {
        return id.toLong() >> 12 & 1023;
    }

    @Test
    void identicalSettingsGiveDistinctNumbersUntilAllAreTaken() {
        assertThat(Stream.generate(() -> workerOf(
                                generator("flake.lease.workers", "16-18").next()))
                        .limit(3))
                .containsExactly(18L, 17L, 16L);
        assertFails(ErrorCode.WORKERS_EXHAUSTED, () -> generator("flake.lease.workers", "16-18"))
                .contains("16-18");
        assertFails(ErrorCode.WORKER_OUT_OF_RANGE, () -> generator("flake.lease.workers", "1024-2000"));
    }

    @Test
    void onlyFormatsInUseTakeALeaseAndOneLayoutTakesOne() {
        Flakes flakes = flakes(builder -> builder);
        flakes.generator(Formats.FLAKE).next();
        flakes.generator(Formats.XID).next();
        assertThat(store.exists()).isFalse();
        assertThat(flakes.generator(Formats.SNOWFLAKE).nextLong() + 1)
                .isEqualTo(flakes.generator(Formats.TWITTER).nextLong());
        assertThat(store.isHeld(FORMAT, 1022)).isFalse();
    }

    @Test
    void aLeaseIsTakenUnderAClockThatIsCenturiesAhead() {
        clock.set(Instant.parse("2300-01-01T00:00:00Z"));
        IdGenerator<Snowflake> generator = generator("flake.formats.twitter.epoch", "2290-01-01T00:00:00Z");
        assertThat(workerOf(generator.next())).isEqualTo(1023);
    }

    @Test
    void anEditedEpochIsRefused() {
        generator("flake.worker-id", "lease");
        assertFails(ErrorCode.LAYOUT_CHANGED, () -> generator("flake.formats.twitter.epoch", "2020-01-01"));
    }

    @Test
    void idsFlowUpToTheBoundInAnOutageAndAgainAfterIt() {
        IdGenerator<Snowflake> generator = generator("flake.lease.ttl", "1s");
        store.down = true;
        clock.advance(Duration.ofSeconds(1));
        assertThat(FORMAT.instant(generator.next())).isEqualTo(clock.instant());
        clock.advance(Duration.ofMillis(1));
        assertFails(ErrorCode.LEASE_EXPIRED, generator::next).contains("the store is down");
        assertThat(opened.get(0).status().get(0).renewalFailure()).isPresent();
        store.down = false;
        assertThat(FORMAT.instant(generator.next())).isEqualTo(clock.instant());
    }

    @Test
    void aPausedHolderWhoseNumberWasGivenAwayGoesOnUnderAnother() {
        IdGenerator<Snowflake> paused = generator("flake.lease.ttl", "1h");
        Snowflake before = paused.next();
        clock.advance(Duration.ofHours(2));
        assertThat(workerOf(generator("flake.lease.ttl", "1h").next())).isEqualTo(workerOf(before));
        Snowflake after = paused.next();
        assertThat(after).isGreaterThan(before);
        assertThat(workerOf(after)).isEqualTo(1022);
    }

    @Test
    void whenARenewalStartsInTheFutureTheEarlierBoundIsUsedUp() {
        AtomicLong quarantineEnd = new AtomicLong();
        MemoryLeaseStore forgetful = new MemoryLeaseStore(clock) {
            @Override
            public synchronized Optional<Grant> claim(Claim claim) {
                return super.claim(claim).map(grant -> new Grant(grant.worker(), quarantineEnd.get()));
            }
        };
        Flakes flakes = flakes(builder -> builder.leaseStore(forgetful).set("flake.lease.ttl", "100ms"));
        IdGenerator<Snowflake> generator = flakes.generator(FORMAT);
        clock.advance(Duration.ofMillis(90));
        awaitRenewals(flakes);
        quarantineEnd.set(clock.millis() + 150);
        awaitRenewals(flakes);

        clock.advance(Duration.ofMillis(100));
        assertThat(generator.tryNext().id()).isPresent();
        clock.advance(Duration.ofMillis(1));
        assertThat(generator.tryNext().retryAfter()).isEqualTo(Duration.ofMillis(50));
    }

    @Test
    void aHolderThatFindsItsRunningLeaseInOtherHandsLeavesItAtOnce() {
        AtomicReference<MemoryLeaseStore> primary = new AtomicReference<>(new MemoryLeaseStore(clock));
        MemoryLeaseStore failingOver = new MemoryLeaseStore(clock) {
            @Override
            public synchronized Optional<Grant> claim(Claim claim) {
                return primary.get().claim(claim);
            }
        };
        Flakes flakes = flakes(builder -> builder.leaseStore(failingOver).set("flake.lease.ttl", "100ms"));
        IdGenerator<Snowflake> generator = flakes.generator(FORMAT);
        long worker = workerOf(generator.next());
        assertThat(workerOf(generator("flake.lease.ttl", "1h").next())).isEqualTo(worker);
        try (LogCapture log = LogCapture.of("dev.flakeid.lease")) {
            primary.set(store);
            awaitRenewals(flakes);
            clock.advance(Duration.ofMillis(1));

            assertThat(workerOf(generator.next())).isEqualTo(worker - 1);
            assertThat(log.errors()).singleElement().asString().contains("Worker 1023", "in other hands");
        }
    }

    /** Two, since the first may have begun before this call. */
    private static void awaitRenewals(Flakes flakes) {
        long before = flakes.status().get(0).renewals();
        while (flakes.status().get(0).renewals() < before + 2) {
            LockSupport.parkNanos(1_000_000);
        }
    }

    @Test
    void aFixedNumberIsClaimedAndNeverExchanged() {
        IdGenerator<Snowflake> first = generator("flake.worker-id", "1023");
        assertFails(ErrorCode.WORKER_IN_USE, () -> generator("flake.worker-id", "1023"));
        assertThat(workerOf(generator("flake.worker-id", "lease").next())).isEqualTo(1022);
        clock.advance(Duration.ofMinutes(1));
        generator("flake.worker-id", "1023");
        assertFails(ErrorCode.LEASE_EXPIRED, first::next).contains("WORKER_IN_USE");
    }

    @Test
    void aSecondHolderOfAFixedNumberWaitsForTheFirst() throws Exception {
        generator("flake.worker-id", "5");
        CountDownLatch refused = new CountDownLatch(1);
        Flakes second = flakes(builder -> builder.set("flake.worker-id", "5")
                .set("flake.lease.ttl", "1s")
                .set("flake.lease.acquire-timeout", "1m")
                .clock(new ScriptedClock(() -> {
                    if (store.isHeld(FORMAT, 5)
                            && Thread.currentThread().getName().equals("second")) {
                        refused.countDown();
                    }
                    return clock.millis();
                })));
        CompletableFuture<IdGenerator<Snowflake>> waiting = CompletableFuture.supplyAsync(
                () -> second.generator(FORMAT), task -> new Thread(task, "second").start());
        refused.await();
        assertThat(waiting).isNotDone();
        opened.get(0).close();
        assertThat(workerOf(waiting.get().next())).isEqualTo(5);
    }

    @Test
    void aCleanCloseLowersTheBoundSoThatARestartDoesNotWait() {
        Flakes flakes = flakes(builder -> builder);
        Snowflake before = flakes.generator(FORMAT).next();
        long used = clock.millis();
        clock.advance(Duration.ofMillis(7));
        flakes.stop();
        assertThat(store.bound(FORMAT, 1023)).isEqualTo(used);
        assertThat(store.isHeld(FORMAT, 1023)).isFalse();
        flakes.start();
        assertThat(flakes.generator(FORMAT).tryNext().id().orElseThrow()).isGreaterThan(before);
        assertThat(store.isHeld(FORMAT, 1023)).isTrue();
    }

    @Test
    void aHolderThatIssuedNothingLeavesTheInheritedBound() {
        generator("flake.worker-id", "5").next();
        opened.get(0).close();
        generator("flake.worker-id", "5");
        opened.get(1).close();
        assertThat(store.bound(FORMAT, 5)).isEqualTo(clock.millis());
    }

    @Test
    void aFastClockFailsAndASlowOneWaitsForTheInheritedBound() {
        assertFails(
                ErrorCode.CLOCK_SKEW,
                () -> flakes(builder -> builder.clock(Clock.offset(clock, Duration.ofHours(1))))
                        .generator(FORMAT));
        generator("flake.worker-id", "lease").next();
        opened.get(1).close();
        assertFails(
                ErrorCode.LEASE_NOT_STARTED,
                () -> flakes(builder -> builder.clock(Clock.offset(clock, Duration.ofHours(-1))))
                        .generator(FORMAT));
        assertThat(store.isHeld(FORMAT, 1023)).isFalse();
        IdGenerator<Snowflake> slow = flakes(builder -> builder.clock(Clock.offset(clock, Duration.ofMillis(-9))))
                .generator(FORMAT);
        assertThat(slow.tryNext().retryAfter()).isEqualTo(Duration.ofMillis(10));
    }

    @Test
    void aVetoedLeaseIsGivenBackForALowerNumber() {
        assertThat(workerOf(flakes(builder -> builder.workerCheck((format, worker) -> worker < 1021))
                        .generator(FORMAT)
                        .next()))
                .isEqualTo(1020);
        assertThat(store.isHeld(FORMAT, 1023)).isFalse();
        assertFails(
                ErrorCode.WORKER_REJECTED,
                () -> flakes(builder ->
                                builder.set("flake.lease.workers", "1-3").workerCheck((format, worker) -> false))
                        .generator(FORMAT));
    }

    @Test
    void aVetoLeavesTheNumbersAboveItToBeTried() {
        MemoryLeaseStore fromTheMiddle = new MemoryLeaseStore(clock) {
            @Override
            public synchronized Optional<Grant> claim(Claim claim) {
                return Optional.of(new Grant((claim.firstWorker() + claim.lastWorker()) / 2, 0));
            }
        };
        Flakes flakes =
                flakes(builder -> builder.leaseStore(fromTheMiddle).workerCheck((format, worker) -> worker == 700));
        assertThat(workerOf(flakes.generator(FORMAT).next())).isEqualTo(700);
    }

    @Test
    void contextsInOneJvmShareAFixedNumberUntilTheLastCloses() {
        MemoryLeaseStore live = new MemoryLeaseStore(Clock.systemUTC());
        UnaryOperator<Flakes.Builder> same =
                builder -> builder.clock(Clock.systemUTC()).leaseStore(live).set("flake.worker-id", "902");
        long first = flakes(same).generator(FORMAT).nextLong();
        IdGenerator<Snowflake> second = flakes(same).generator(FORMAT);
        opened.get(0).close();
        assertThat(live.isHeld(FORMAT, 902)).isTrue();
        Snowflake last = second.next();
        opened.get(1).close();
        assertThat(last.toLong()).isGreaterThan(first);
        assertThat(live.isHeld(FORMAT, 902)).isFalse();
        assertThat(live.bound(FORMAT, 902)).isEqualTo(FORMAT.instant(last).toEpochMilli());
    }

    @Test
    void aContextThatClosesBeforeItsFirstIdKeepsTheBoundOfThoseItSharedWith() {
        MemoryLeaseStore live = new MemoryLeaseStore(Clock.systemUTC());
        Settings settings = Settings.of(Map.of("flake.worker-id", "903"));
        Flakes first = flakes(
                builder -> builder.clock(Clock.systemUTC()).leaseStore(live).set("flake.worker-id", "903"));
        Snowflake last = first.generator(FORMAT).next();
        GeneratorSession overtaken = new GeneratorSession(
                new GeneratorContext(
                        Clock.systemUTC(),
                        Entropy.secure(),
                        SequenceRegistry.on(Clock.systemUTC()),
                        TimingSettings.of(settings),
                        false),
                new WorkerStrategies(settings, Host.LOCAL, null, (format, worker) -> true),
                new StoreSelector(settings, Map.of(), live, null),
                LeaseKeeper::acquire);
        overtaken.assignment(BitModel.of(FORMAT));
        first.close();
        overtaken.stop();
        assertThat(live.bound(FORMAT, 903)).isEqualTo(FORMAT.instant(last).toEpochMilli());
    }

    @Test
    void noCallThatRacesWithACloseGetsAnIdAboveTheReleasedBound() throws Exception {
        // Every reading is a new tick, so an ID that slipped past the seal would be above the bound.
        AtomicLong millis = new AtomicLong(clock.millis());
        Clock racing = new ScriptedClock(millis::incrementAndGet);
        for (int round = 0; round < 200; round++) {
            MemoryLeaseStore own = new MemoryLeaseStore(racing);
            Flakes flakes =
                    flakes(builder -> builder.clock(racing).leaseStore(own).set("flake.lease.ttl", "1d"));
            IdGenerator<Snowflake> generator = flakes.generator(FORMAT);
            List<Long> lastIds = Threads.run(3, thread -> {
                long last = 0;
                try {
                    for (int i = 0; thread > 0 || i < 200; i++) {
                        last = generator.nextLong();
                    }
                    flakes.close();
                } catch (FlakeException e) {
                    assertThat(e.code()).isEqualTo(ErrorCode.STOPPED);
                }
                return last;
            });
            assertThat(FORMAT.instant(Snowflake.of(Collections.max(lastIds))).toEpochMilli())
                    .isLessThanOrEqualTo(own.bound(FORMAT, 1023));
        }
    }
}
