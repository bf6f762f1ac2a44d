package dev.flakeid.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Layout;
import dev.flakeid.Snowflake;
import dev.flakeid.fixtures.MemoryLeaseStore;
import dev.flakeid.fixtures.ScriptedClock;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.generator.SequenceGenerator;
import dev.flakeid.internal.sequence.Entropy;
import dev.flakeid.internal.sequence.GeneratorContext;
import dev.flakeid.internal.sequence.Reservation;
import dev.flakeid.internal.sequence.SequenceRegistry;
import dev.flakeid.internal.settings.StoreSelector;
import dev.flakeid.internal.settings.TimingSettings;
import dev.flakeid.internal.worker.Host;
import dev.flakeid.internal.worker.WorkerStrategies;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * One seeded schedule of holders that compete for a few numbers. It runs the real generator and lease code on one thread,
 * and decides for itself when each holder calls, renews, stalls, crashes or closes, and what the network and the store do.
 */
final class LeaseSimulation {
    /** Coarse ticks and a short sequence, so that any overlap of two holders' times soon becomes a duplicate. */
    private static final BitModel<Snowflake> FORMAT = BitModel.of(IdFormat.of(
            "simulated",
            Layout.parse("time:40,worker:2,sequence:2").withUnit(Duration.ofMillis(250)),
            Snowflake.class));

    private static final int HOLDERS = 6;
    private static final int STEPS = 150;
    private static final int HOUR = 3_600_000;
    private static final Settings LEASED =
            Settings.of(Map.of("flake.lease.ttl", "1s", "flake.lease.max-skew", "500ms", "flake.lease.workers", "1-3"));
    private static final Settings FIXED =
            Settings.of(Map.of("flake.lease.ttl", "1s", "flake.lease.max-skew", "500ms", "flake.worker-id", "3"));
    private static final Map<Settings, TimingSettings> TIMINGS =
            Map.of(LEASED, TimingSettings.of(LEASED), FIXED, TimingSettings.of(FIXED));
    private static final Map<Settings, WorkerStrategies> STRATEGIES =
            Map.of(LEASED, strategies(LEASED), FIXED, strategies(FIXED));

    /** What happened, to show that the schedules do what they are meant to. */
    enum Event {
        ISSUED,
        DUPLICATE,
        TAKEOVER,
        LOST_REPLY,
        LATE_REQUEST,
        CLOSED_DURING_CALL,
        REFUSED_PAST_BOUND,
        REFUSED_FAST_CLOCK,
        LOST_WRITES,
        ISSUED_AFTER_LOSS
    }

    /** A safeguard that is taken out, to show that the schedules would notice. */
    enum Flaw {
        NONE,
        HOLDER_IGNORES_ITS_BOUND,
        STORE_IGNORES_ITS_LOSS
    }

    private final SplittableRandom random;
    private final boolean losesWrites;
    private final Flaw flaw;
    private final Map<Event, Long> counts;
    private final Set<Long> issued = new HashSet<>();
    private final Map<Long, Holder> lastUserOfNumber = new HashMap<>();
    private final List<Runnable> requestsInFlight = new ArrayList<>();
    private final Holder[] holders = new Holder[HOLDERS];
    private boolean hasLostWrites;
    private long now = 1_900_000_000_000L;
    private final MemoryLeaseStore store = new MemoryLeaseStore(new ScriptedClock(() -> now));
    private final LeaseStore network = new Network();

    LeaseSimulation(long seed, boolean losesWrites, Flaw flaw, Map<Event, Long> counts) {
        this.random = new SplittableRandom(seed);
        this.losesWrites = losesWrites;
        this.flaw = flaw;
        this.counts = counts;
    }

    private static WorkerStrategies strategies(Settings settings) {
        return new WorkerStrategies(settings, Host.LOCAL, null, (format, worker) -> true);
    }

    void run() {
        for (int step = 0; step < STEPS; step++) {
            now += oneIn(60) ? HOUR : random.nextInt(oneIn(8) ? 1500 : 60);
            store.down = store.down ? !oneIn(4) : oneIn(40);
            if (losesWrites && oneIn(10)) {
                replicateOrLoseWrites();
            }
            if (!requestsInFlight.isEmpty() && oneIn(5)) {
                tolerating(requestsInFlight.remove(random.nextInt(requestsInFlight.size())));
            }
            int index = random.nextInt(HOLDERS);
            tolerating(() -> act(index));
        }
    }

    private void replicateOrLoseWrites() {
        if (!oneIn(4)) {
            store.replicate();
            return;
        }
        if (oneIn(4)) {
            store.forget();
        } else {
            store.failOver();
        }
        hasLostWrites = true;
        note(Event.LOST_WRITES);
        if (flaw != Flaw.STORE_IGNORES_ITS_LOSS) {
            TimingSettings timing = TIMINGS.get(LEASED);
            store.makeUpForLoss(now + timing.ttl().plus(timing.maxSkew()).toMillis());
        }
    }

    private void act(int index) {
        Holder holder = holders[index];
        if (holder == null || holder.session.isSealed()) {
            holders[index] = new Holder();
            holders[index].issue();
        } else if (now >= holder.pausedUntil) {
            switch (random.nextInt(20)) {
                case 0 -> holders[index] = null;
                case 1 -> holder.session.stop();
                case 2 -> holder.pausedUntil = now + random.nextInt(4000);
                case 3 -> holder.skew = skew();
                case 4 -> {
                    holder.closesAtNextReading = true;
                    holder.issue();
                }
                case 5, 6, 7, 8, 9, 10 -> holder.lease.renew();
                default -> holder.issue();
            }
        }
    }

    private long skew() {
        return switch (random.nextInt(10)) {
            case 0 -> random.nextBoolean() ? HOUR : -HOUR;
            case 1 -> random.nextInt(-HOUR, HOUR);
            case 2, 3, 4 -> random.nextInt(-3000, 1000);
            default -> 0;
        };
    }

    private boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    private void note(Event event) {
        counts.merge(event, 1L, Long::sum);
    }

    private void tolerating(Runnable action) {
        try {
            action.run();
        } catch (FlakeException e) {
            if (e.code() == ErrorCode.LEASE_EXPIRED) {
                note(Event.REFUSED_PAST_BOUND);
            } else if (e.code() == ErrorCode.CLOCK_SKEW) {
                note(Event.REFUSED_FAST_CLOCK);
            }
        }
    }

    /** A process: it shares nothing with the others but the store. */
    private final class Holder {
        final GeneratorSession session;
        final IdGenerator<Snowflake> generator;
        Lease lease;
        long skew = skew();
        long pausedUntil;
        boolean closesAtNextReading;

        Holder() {
            Settings settings = oneIn(5) ? FIXED : LEASED;
            Clock clock = new ScriptedClock(this::readClock);
            GeneratorContext context = new GeneratorContext(
                    clock, Entropy.from(random), SequenceRegistry.on(clock), TIMINGS.get(settings), false);
            session = new GeneratorSession(
                    context,
                    STRATEGIES.get(settings),
                    new StoreSelector(settings, Map.of(), network, null),
                    (taken, ignored, sameRun, lastUsed) -> acquire(taken));
            generator = new SequenceGenerator<>(FORMAT, context, () -> session.assignment(FORMAT));
        }

        private WorkerHold acquire(Lease taken) {
            lease = taken;
            if (!lease.tryAcquire()) {
                throw lease.unavailable();
            }
            return flaw == Flaw.HOLDER_IGNORES_ITS_BOUND ? new WithoutBound(lease) : lease;
        }

        /** The clock is read in the middle of a call, so this is where another thread's close comes between. */
        private long readClock() {
            if (closesAtNextReading) {
                closesAtNextReading = false;
                session.stop();
                note(Event.CLOSED_DURING_CALL);
            }
            return now + skew;
        }

        void issue() {
            for (int calls = 1 + random.nextInt(3); calls > 0; calls--) {
                generator.tryNext().id().ifPresent(id -> {
                    note(issued.add(id.toLong()) ? Event.ISSUED : Event.DUPLICATE);
                    if (hasLostWrites) {
                        note(Event.ISSUED_AFTER_LOSS);
                    }
                    Holder earlier = lastUserOfNumber.put(id.toLong() >> 2 & 3, this);
                    if (earlier != null && !earlier.equals(this)) {
                        note(Event.TAKEOVER);
                    }
                });
            }
        }
    }

    /** A lease as other libraries have it: it names a number, and says nothing about time after it began. */
    private record WithoutBound(Lease lease) implements WorkerHold {
        @Override
        public Reservation reservation() {
            Reservation real = lease.reservation();
            return new Reservation(real.worker(), real.afterMillis(), Reservation.FOREVER);
        }

        @Override
        public void release(LongSupplier lastUsedMillis) {
            lease.release(lastUsedMillis);
        }
    }

    /** Loses replies, and delivers requests late, twice or out of order. */
    private final class Network implements LeaseStore {
        @Override
        public boolean exists() {
            return store.exists();
        }

        @Override
        public void register(String format, String layout) {
            store.register(format, layout);
        }

        @Override
        public Optional<Grant> claim(Claim claim) {
            return send(() -> store.claim(claim));
        }

        @Override
        public void release(String layout, long worker, String owner, long lastUsedMillis) {
            Optional<Grant> unused = send(() -> {
                store.release(layout, worker, owner, lastUsedMillis);
                return Optional.empty();
            });
        }

        private Optional<Grant> send(Supplier<Optional<Grant>> request) {
            int fate = random.nextInt(12);
            if (fate <= 1) {
                requestsInFlight.add(() -> {
                    Optional<Grant> unused = request.get();
                    note(Event.LATE_REQUEST);
                });
            }
            Optional<Grant> reply = fate == 0 ? Optional.empty() : request.get();
            if (fate == 0 || fate == 2) {
                note(Event.LOST_REPLY);
                throw new FlakeException(ErrorCode.STORE_UNAVAILABLE, "no reply");
            }
            return reply;
        }
    }
}
