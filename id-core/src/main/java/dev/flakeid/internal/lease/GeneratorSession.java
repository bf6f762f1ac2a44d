package dev.flakeid.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.layout.LayoutRules;
import dev.flakeid.internal.sequence.GeneratorContext;
import dev.flakeid.internal.sequence.OwnerToken;
import dev.flakeid.internal.sequence.Reservation;
import dev.flakeid.internal.sequence.Sequence;
import dev.flakeid.internal.sequence.SequenceRegistry;
import dev.flakeid.internal.sequence.Timeline;
import dev.flakeid.internal.settings.StoreSelector;
import dev.flakeid.internal.settings.WorkerRange;
import dev.flakeid.internal.worker.WorkerStrategies;
import dev.flakeid.internal.worker.WorkerStrategies.Choice;
import dev.flakeid.internal.worker.WorkerStrategies.Drawn;
import dev.flakeid.internal.worker.WorkerStrategies.Fixed;
import dev.flakeid.spi.IdAllotter;
import dev.flakeid.spi.LeaseStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a {@link Flakes} holds from a start to the next stop: workers, leases, connections and the time hint. */
public final class GeneratorSession {
    /** Acquires a lease and keeps it. It is {@link LeaseKeeper#acquire}, except where a simulation drives leases itself. */
    public interface LeaseDriver {
        WorkerHold acquire(
                Lease lease, GeneratorContext context, GeneratorSession session, LongSupplier lastUsedMillis);
    }

    private record AssignmentKey(String layout, Choice choice) {}

    private static final Duration QUICKEST_RESTART = Duration.ofMillis(10);

    private final GeneratorContext context;
    private final WorkerStrategies strategies;
    private final StoreSelector stores;
    private final LeaseDriver leases;
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<AssignmentKey, WorkerAssignment> assignments = new HashMap<>();
    private final Map<IdFormat<?>, IdAllotter> allotters = new HashMap<>();
    private final Set<String> registered = new HashSet<>();
    private @Nullable LeaseStore store;
    private @Nullable TimeHint hint;
    private volatile boolean sealed;

    public GeneratorSession(
            GeneratorContext context, WorkerStrategies strategies, StoreSelector stores, LeaseDriver leases) {
        this.context = context;
        this.strategies = strategies;
        this.stores = stores;
        this.leases = leases;
    }

    public boolean isSealed() {
        return sealed;
    }

    public void requireOpen() {
        if (sealed) {
            throw new FlakeException(ErrorCode.STOPPED, "The Flakes is stopped or closed, and issues no IDs");
        }
    }

    /** Formats of one layout and one choice of worker share an assignment, and so a lease. */
    public WorkerAssignment assignment(BitModel<?> format) {
        return locked(() -> {
            Layout layout = format.definition().layout();
            boolean hasWorker = layout.bitsOf(Kind.WORKER) > 0;
            Choice choice = hasWorker ? strategies.choose(format) : new Fixed(0);
            TimeHint timeHint = hint();
            Optional<LeaseStore> claimedIn = hasWorker ? storeFor(choice, format) : Optional.empty();
            if (claimedIn.isPresent()
                    && timeHint != null
                    && context.timing().continuesAfterStepBack()
                    && isFarBehind(timeHint)) {
                throw timeHint.clockIsBehind(context.clock().millis());
            }
            return assignments.computeIfAbsent(new AssignmentKey(layout.signature(), choice), key -> {
                if (choice instanceof Drawn) {
                    return drawnAssignment(format, timeHint);
                }
                LongFunction<Sequence> sequences =
                        worker -> context.sequences().of(key.layout(), worker, () -> newSequence(layout));
                WorkerHold hold = claimedIn.isPresent()
                        ? lease(claimedIn.get(), format, choice, sequences)
                        : unclaimed(layout, ((Fixed) choice).worker(), sequences);
                // A store grants only times that are near its own clock.
                boolean mayRunAhead = claimedIn.isEmpty() && (timeHint != null || LayoutRules.isUniqueByChance(layout));
                return new WorkerAssignment(
                        this, layout, hold, mayRunAhead, sequences, timeHint, clockSequence(layout, timeHint));
            });
        });
    }

    /** An assignment of a new random worker. That cannot meet another, so it needs no store and no shared sequence. */
    public WorkerAssignment drawnAssignment(BitModel<?> format, @Nullable TimeHint timeHint) {
        Layout layout = format.definition().layout();
        WorkerHold hold = unbounded(strategies.draw(format, context.random()), Reservation.NEVER);
        return new WorkerAssignment(
                this, layout, hold, true, worker -> newSequence(layout), timeHint, clockSequence(layout, timeHint));
    }

    /** A generator in a store takes its number as a lease does, so the lease store is prepared even if it was unused. */
    public IdAllotter allotter(String storeName, IdFormat<?> format) {
        IdAllotter allotter = locked(() -> allotters.computeIfAbsent(format, key -> {
            Optional<LeaseStore> leases = openStore().map(opened -> registering(BitModel.of(format), opened));
            return stores.openAllotter(storeName, format, leases.orElse(null));
        }));
        // Outside the lock, which a stop needs in order to end the wait.
        allotter.awaitReady();
        return allotter;
    }

    public boolean hasLeases() {
        return locked(this::openStore).filter(LeaseStore::exists).isPresent();
    }

    /** Seals every generator first, so that what the stores are told was the last time used stays so. */
    public void stop() {
        sealed = true;
        lock.lock();
        try {
            assignments.values().forEach(assignment -> assignment.hold.release(assignment::lastUsedMillis));
            if (hint != null) {
                hint.close(assignments.values().stream()
                        .mapToLong(WorkerAssignment::lastUsedMillis)
                        .max()
                        .orElse(0));
            }
            allotters.values().forEach(IdAllotter::close);
            if (store != null && stores.opensItsOwn()) {
                store.close();
            }
        } finally {
            assignments.clear();
            allotters.clear();
            hint = null;
            store = null;
            lock.unlock();
        }
    }

    /** Where this choice of worker must be claimed, with the format's layout recorded there. */
    private Optional<LeaseStore> storeFor(Choice choice, BitModel<?> format) {
        if (choice instanceof Drawn) {
            return Optional.empty();
        }
        Optional<LeaseStore> opened = openStore();
        if (opened.isEmpty() && !(choice instanceof Fixed)) {
            throw WorkerStrategies.required(format);
        }
        return opened.filter(found -> !(choice instanceof Fixed) || stores.isConfigured() || found.exists())
                .map(found -> registering(format, found));
    }

    private Optional<LeaseStore> openStore() {
        if (store == null) {
            store = stores.openLeaseStore().orElse(null);
        }
        return Optional.ofNullable(store);
    }

    private LeaseStore registering(BitModel<?> format, LeaseStore opened) {
        String layout = format.definition().layout().signature();
        if (!registered.contains(format.name() + " " + layout)) {
            opened.register(format.name(), layout);
            registered.add(format.name() + " " + layout);
        }
        return opened;
    }

    private WorkerHold lease(
            LeaseStore leaseStore, BitModel<?> format, Choice choice, LongFunction<Sequence> sequences) {
        String layout = format.definition().layout().signature();
        Lease.Request request;
        OwnerToken owner;
        if (choice instanceof Fixed fixed) {
            request = new Lease.Request(
                    format.name(), layout, new WorkerRange(fixed.worker(), fixed.worker()), true, worker -> true);
            owner = sequences.apply(fixed.worker()).owner;
        } else {
            request = new Lease.Request(
                    format.name(),
                    layout,
                    leasedRange(format),
                    false,
                    worker -> strategies.passesCheck(format, worker));
            owner = new OwnerToken();
        }
        Lease lease = new Lease(leaseStore, context.clock(), context.timing(), request, owner);
        // If start-up fails as the last user of a shared token, others may have issued IDs under it.
        return leases.acquire(
                lease,
                context,
                this,
                () -> sequences.apply(lease.reservation().worker()).lastUsedMillis());
    }

    private WorkerRange leasedRange(BitModel<?> format) {
        WorkerRange possible = WorkerStrategies.rangeOf(format);
        WorkerRange range = context.timing().leasedWorkers().within(possible);
        if (range.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.WORKER_OUT_OF_RANGE,
                    "flake.lease.workers is " + context.timing().leasedWorkers() + ", but the workers of '" + format
                            + "' are " + possible);
        }
        return range;
    }

    private @Nullable TimeHint hint() {
        Optional<Path> path = context.timing().timeHint();
        if (path.isEmpty()) {
            return null;
        }
        if (hint == null) {
            hint = TimeHint.open(path.get(), () -> context.random().nextInt(1 << 16));
            TimeHint opened = hint;
            long now = context.clock().millis();
            if (!isFarBehind(opened)) {
                Pause.during(this, Duration.ofMillis(Math.max(0, opened.inheritedMillis() + 1 - now)));
            } else if (!context.timing().continuesAfterStepBack()) {
                hint = null;
                opened.close(0);
                throw opened.clockIsBehind(now);
            }
        }
        return hint;
    }

    /** Whether the clock is further behind the hint than a crash and a tolerated step back explain. */
    private boolean isFarBehind(TimeHint timeHint) {
        return timeHint.inheritedMillis() - context.clock().millis()
                > TimeHint.AHEAD_MILLIS + context.timing().maxBackward().toMillis();
    }

    private long clockSequence(Layout layout, @Nullable TimeHint timeHint) {
        if (layout.bitsOf(Kind.CLOCK_SEQUENCE) == 0) {
            return 0;
        }
        return timeHint != null ? timeHint.clockSequence() : context.random().nextLong();
    }

    private Sequence newSequence(Layout layout) {
        Timeline timeline = new Timeline(layout);
        return new Sequence(timeline, timeline.tickOf(context.clock().millis()));
    }

    /** Nothing records how far a number outside any store has come, and a long tick outlasts a restart. */
    private WorkerHold unclaimed(Layout layout, long worker, LongFunction<Sequence> sequences) {
        boolean outlastsRestart = layout.unit().compareTo(QUICKEST_RESTART) > 0;
        if (!outlastsRestart || hint != null || !SequenceRegistry.isSystem(context.clock())) {
            return unbounded(worker, Reservation.NEVER);
        }
        if (!LayoutRules.isUniqueByChance(layout)) {
            return unbounded(worker, context.clock().millis());
        }
        // Copies of a snapshot would count on from one random start, until the next tick draws another.
        boolean counts = layout.bitsOf(Kind.COUNTER) > 0;
        return unbounded(worker, counts ? sequences.apply(worker).lastUsedMillis() : Reservation.NEVER);
    }

    private static WorkerHold unbounded(long worker, long afterMillis) {
        Reservation reservation = new Reservation(worker, afterMillis, Reservation.FOREVER);
        return () -> reservation;
    }

    private <V> V locked(Supplier<V> action) {
        lock.lock();
        try {
            requireOpen();
            return action.get();
        } finally {
            lock.unlock();
        }
    }
}
