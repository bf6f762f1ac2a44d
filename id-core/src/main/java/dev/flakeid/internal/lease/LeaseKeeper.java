package dev.flakeid.internal.lease;

import dev.flakeid.internal.sequence.GeneratorContext;
import dev.flakeid.internal.sequence.Reservation;
import dev.flakeid.internal.settings.TimingSettings;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/** Acquires a {@link Lease} at start-up, and renews it ahead of time on a thread of its own. */
public final class LeaseKeeper implements WorkerHold {
    private static final long LONGEST_RETRY_NANOS = 1_000_000_000;
    private static final long RENEWAL_GRACE_MILLIS = 2000;

    /** Waiting calls make a store that fails be asked this many times as often, and no more. */
    private static final int HURRIED_RETRIES = 10;

    private final Lease lease;
    private final long ttlNanos;
    private final Thread thread;
    private volatile boolean stopped;

    private LeaseKeeper(Lease lease, TimingSettings timing) {
        this.lease = lease;
        this.ttlNanos = timing.ttl().toNanos();
        this.thread = DaemonThreads.create("flake-lease-" + lease.format(), this::renewUntilStopped);
    }

    /** Returns once IDs can be issued, or gives everything up and throws. */
    public static LeaseKeeper acquire(
            Lease lease, GeneratorContext context, GeneratorSession session, LongSupplier lastUsedMillis) {
        TimingSettings timing = context.timing();
        LeaseKeeper keeper = new LeaseKeeper(lease, timing);
        long deadline = System.nanoTime() + timing.acquireTimeout().toNanos();
        try {
            while (!lease.tryAcquire()) {
                long left = deadline - System.nanoTime();
                if (left <= 0) {
                    throw lease.unavailable();
                }
                Pause.during(session, Duration.ofNanos(Math.min(left, keeper.retryNanos())));
            }
            keeper.thread.start();
            long now = context.clock().millis();
            Duration untilStart = Duration.ofMillis(lease.reservation().afterMillis() + 1 - now);
            // Counted afresh: after a store lost its data, the wait starts only once it answers.
            if (untilStart.compareTo(timing.acquireTimeout().plus(timing.maxWait())) > 0) {
                throw Lease.notStarted(lease.reservation(), now);
            }
            if (untilStart.toSeconds() > 0) {
                Lease.LOG.log(
                        Level.INFO,
                        "Waiting " + untilStart.toSeconds() + " s before '" + lease.format() + "' issues IDs, because"
                                + " earlier holders, or leases that the store has lost, may reach that far");
            }
            if (!untilStart.isNegative()) {
                Pause.during(session, untilStart);
            }
            return keeper;
        } catch (RuntimeException | Error e) {
            keeper.release(lastUsedMillis);
            throw e;
        }
    }

    private void renewUntilStopped() {
        while (true) {
            long earliest = System.nanoTime() + (lease.failure().isPresent() ? retryNanos() / HURRIED_RETRIES : 0);
            park(lease.failure().isPresent() ? retryNanos() : ttlNanos / 3);
            while (!stopped && earliest - System.nanoTime() > 0) {
                park(earliest - System.nanoTime());
            }
            if (stopped) {
                return;
            }
            lease.renew();
        }
    }

    private static void park(long nanos) {
        LockSupport.parkNanos(nanos);
        // An interrupt from elsewhere would make every park return at once.
        Thread.interrupted();
    }

    /** With jitter, so that holders that failed together do not come back together. */
    private long retryNanos() {
        long longest = Math.min(LONGEST_RETRY_NANOS, ttlNanos / 10);
        return ThreadLocalRandom.current().nextLong(longest / 2, longest);
    }

    @Override
    public Reservation reservation() {
        return lease.reservation();
    }

    @Override
    public Reservation reservationAt(long millis) {
        return lease.reservationAt(millis);
    }

    @Override
    public Optional<RenewalFailure> failure() {
        return lease.failure();
    }

    @Override
    public long renewals() {
        return lease.renewals();
    }

    @Override
    public void whenAbandoned(Runnable listener) {
        lease.whenAbandoned(listener);
    }

    @Override
    public void hurry() {
        LockSupport.unpark(thread);
    }

    @Override
    public void release(LongSupplier lastUsedMillis) {
        stopped = true;
        // Not an interrupt: that would close the file of an embedded database.
        hurry();
        boolean interrupted = Thread.interrupted();
        try {
            // A renewal that lands after the release is harmless, but holds the number for another ttl.
            thread.join(RENEWAL_GRACE_MILLIS);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        lease.release(lastUsedMillis);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
