package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import dev.flakeid.internal.Access;
import dev.flakeid.internal.lease.DaemonThreads;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Takes the leases that a factory could not take as it started, so that its first insert need not wait for them. */
public final class BackgroundStart {
    /** A Hibernate setting for a start-up that must open no socket, because a checkpoint follows it. */
    public static final String SUPPRESSED = "hibernate.flake.no_background_start";

    private static final System.Logger LOG = System.getLogger("dev.flakeid.hibernate");
    private static final long FIRST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Flakes flakes;
    private final List<IdFormat<?>> formats;
    private final Thread thread = DaemonThreads.create("flake-lease-start", this::tryUntilStarted);
    private volatile boolean cancelled;

    private BackgroundStart(Flakes flakes, List<IdFormat<?>> formats) {
        this.flakes = flakes;
        this.formats = formats;
    }

    static BackgroundStart begin(Flakes flakes, List<IdFormat<?>> formats) {
        BackgroundStart start = new BackgroundStart(flakes, formats);
        start.thread.start();
        return start;
    }

    void cancel() {
        cancelled = true;
        LockSupport.unpark(thread);
    }

    private void tryUntilStarted() {
        for (long pause = FIRST_PAUSE_NANOS;
                !cancelled && !attempt();
                pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS)) {
            LockSupport.parkNanos(pause);
        }
    }

    /** Returns false if another attempt may do better. */
    private boolean attempt() {
        try {
            // Creating the tables is left to the first insert: Flyway refuses to begin in a schema that is not empty.
            if (Access.get().hasLeases(flakes) && !cancelled) {
                formats.forEach(flakes::generator);
            }
            return true;
        } catch (FlakeException e) {
            boolean mayPass = e.code() == ErrorCode.STORE_UNAVAILABLE;
            boolean isExpected = mayPass || e.code() == ErrorCode.STOPPED || cancelled;
            LOG.log(isExpected ? Level.DEBUG : Level.WARNING, "No lease could be taken before the first insert", e);
            return !mayPass;
        }
    }
}
