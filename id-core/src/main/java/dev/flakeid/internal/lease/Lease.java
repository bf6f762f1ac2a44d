package dev.flakeid.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.sequence.OwnerToken;
import dev.flakeid.internal.sequence.Reservation;
import dev.flakeid.internal.settings.TimingSettings;
import dev.flakeid.internal.settings.WorkerRange;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import java.lang.System.Logger.Level;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A number held in a {@link LeaseStore}. It has no thread and never waits: {@link LeaseKeeper} drives it. */
public final class Lease implements WorkerHold {
    static final System.Logger LOG = System.getLogger("dev.flakeid.lease");

    /**
     * What to lease.
     *
     * @param fixed whether the range is one number that was configured or derived
     * @param check the application's veto
     */
    record Request(String format, String layout, WorkerRange range, boolean fixed, LongPredicate check) {}

    private final LeaseStore store;
    private final Clock clock;
    private final TimingSettings timing;
    private final Request request;
    private final OwnerToken owner;
    private final AtomicLong renewals = new AtomicLong();
    private final List<Runnable> abandonListeners = new CopyOnWriteArrayList<>();
    private volatile String token;
    private volatile boolean released;
    private volatile @Nullable Reservation reservation;
    private volatile @Nullable RenewalFailure failure;

    /** Still good up to its bound, which bridges part of the wait after a store has lost its data. */
    private volatile @Nullable Reservation superseded;

    Lease(LeaseStore store, Clock clock, TimingSettings timing, Request request, OwnerToken owner) {
        this.store = store;
        this.clock = clock;
        this.timing = timing;
        this.request = request;
        this.owner = owner;
        this.token = owner.join();
    }

    static FlakeException notStarted(Reservation reservation, long nowMillis) {
        return new FlakeException(
                ErrorCode.LEASE_NOT_STARTED,
                "Earlier holders of worker " + reservation.worker() + " may have issued IDs up to "
                        + Instant.ofEpochMilli(reservation.afterMillis()) + ", and this clock reads "
                        + Instant.ofEpochMilli(nowMillis)
                        + ". IDs resume when it gets there; check that it is not slow");
    }

    String format() {
        return request.format();
    }

    /** Tries once for a number that passes the check. Returns false if others hold them all. */
    boolean tryAcquire() {
        boolean vetoed = false;
        boolean othersHoldLowest = false;
        Deque<WorkerRange> untried = new ArrayDeque<>(List.of(request.range()));
        while (!untried.isEmpty() && !released) {
            WorkerRange range = untried.pop();
            Optional<Reservation> granted = claim(range.first(), range.last());
            if (granted.isEmpty()) {
                othersHoldLowest |= range.first() == request.range().first();
                continue;
            }
            long worker = granted.get().worker();
            if (request.check().test(worker)) {
                adopt(granted.get());
                LOG.log(Level.INFO, () -> "Holding worker " + worker + " of '" + request.format() + "'");
                return true;
            }
            String used = token;
            owner.leave();
            token = owner.join();
            store.release(request.layout(), worker, used, 0);
            vetoed = true;
            // A store may grant any number, so both sides of it are left.
            Stream.of(new WorkerRange(range.first(), worker - 1), new WorkerRange(worker + 1, range.last()))
                    .filter(side -> side.first() <= side.last())
                    .forEach(untried::push);
        }
        if (vetoed && !othersHoldLowest) {
            throw new FlakeException(
                    ErrorCode.WORKER_REJECTED,
                    "The application's check refused every free worker of '" + request.format() + "' in "
                            + request.range());
        }
        return false;
    }

    /** Extends the reservation, under another number if this one was lost. A failure is kept, not thrown. */
    void renew() {
        long began = System.nanoTime();
        try {
            long worker = reservation().worker();
            Optional<Reservation> granted = claim(worker, worker);
            if (granted.isPresent()) {
                adopt(granted.get());
            } else {
                abandonIfRunning();
                if (request.fixed() || !tryAcquire()) {
                    throw unavailable();
                }
            }
            renewals.incrementAndGet();
            if (failure != null) {
                LOG.log(Level.INFO, () -> "The lease of '" + request.format() + "' is renewed again");
            }
            failure = null;
        } catch (RuntimeException e) {
            if (failure == null && !released) {
                LOG.log(Level.WARNING, "The lease of '" + request.format() + "' could not be renewed; retrying", e);
            }
            failure = new RenewalFailure(
                    e instanceof FlakeException known
                            ? known
                            : new FlakeException(ErrorCode.STORE_UNAVAILABLE, e.toString(), e),
                    began);
        }
    }

    /** Only a store that has lost a lease gives its number away early, and the new holder may be using the same times. */
    private void abandonIfRunning() {
        Reservation latest = reservation();
        long now = clock.millis();
        if (now >= latest.untilMillis()) {
            return;
        }
        superseded = null;
        reservation = new Reservation(latest.worker(), latest.afterMillis(), now - 1);
        abandonListeners.forEach(Runnable::run);
        LOG.log(
                Level.ERROR,
                "Worker " + latest.worker() + " of '" + request.format()
                        + "' is in other hands, although its lease runs"
                        + " until " + Instant.ofEpochMilli(latest.untilMillis())
                        + ". This process has stopped using it."
                        + " The store has lost writes, or a clock has jumped. Unless the store noticed that first, the"
                        + " latest IDs of this worker may have been issued twice");
    }

    @Override
    public void whenAbandoned(Runnable listener) {
        abandonListeners.add(listener);
    }

    private Optional<Reservation> claim(long first, long last) {
        long bound = clock.millis() + timing.ttl().toMillis();
        Optional<Grant> grant =
                store.claim(new Claim(request.layout(), first, last, token, bound, timing.ttl(), timing.maxSkew()));
        return grant.map(granted -> new Reservation(granted.worker(), granted.inheritedMillis(), bound));
    }

    /** Why {@link #tryAcquire} found nothing. */
    FlakeException unavailable() {
        return request.fixed()
                ? new FlakeException(
                        ErrorCode.WORKER_IN_USE,
                        "Worker " + request.range().first() + " of '" + request.format()
                                + "' is held by another process, or reserved by a generator in the database. Give each"
                                + " process its own flake.worker-id, or set it to 'lease'")
                : new FlakeException(
                        ErrorCode.WORKERS_EXHAUSTED,
                        "All worker numbers " + request.range() + " of '" + request.format()
                                + "' are taken. Widen flake.lease.workers, run fewer processes, or use a wider format");
    }

    @Override
    public Reservation reservation() {
        Reservation latest = reservation;
        if (latest == null) {
            throw unavailable();
        }
        return latest;
    }

    @Override
    public Reservation reservationAt(long millis) {
        Reservation latest = reservation();
        Reservation earlier = superseded;
        return earlier != null && !latest.covers(millis) && earlier.covers(millis) ? earlier : latest;
    }

    private void adopt(Reservation granted) {
        Reservation latest = reservation;
        if (latest != null && latest.afterMillis() != granted.afterMillis()) {
            superseded = latest;
        }
        reservation = granted;
    }

    @Override
    public Optional<RenewalFailure> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public long renewals() {
        return renewals.get();
    }

    @Override
    public void release(LongSupplier lastUsedMillis) {
        released = true;
        Reservation latest = reservation;
        // The time is read after leaving, when all who shared the token are sealed too.
        if (owner.leave() && latest != null) {
            try {
                store.release(request.layout(), latest.worker(), token, Math.max(0, lastUsedMillis.getAsLong()));
            } catch (RuntimeException e) {
                LOG.log(
                        Level.WARNING,
                        "Worker " + latest.worker() + " of '" + request.format()
                                + "' could not be released, and is free again within " + timing.ttl() + ": " + e);
            }
        }
    }
}
