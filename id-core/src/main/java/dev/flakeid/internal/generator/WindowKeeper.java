package dev.flakeid.internal.generator;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.lease.IssueWindow;
import dev.flakeid.internal.lease.WorkerAssignment;
import dev.flakeid.internal.lease.WorkerHold.RenewalFailure;
import dev.flakeid.internal.sequence.Sequence;
import dev.flakeid.internal.sequence.Timeline;
import dev.flakeid.internal.settings.TimingSettings;
import java.lang.System.Logger.Level;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a generator's current {@link IssueWindow}, and works out why the {@link PositionAllocator} was blocked and what cures it. */
final class WindowKeeper {
    private static final AtomicReferenceFieldUpdater<WindowKeeper, IssueWindow> WINDOW =
            AtomicReferenceFieldUpdater.newUpdater(WindowKeeper.class, IssueWindow.class, "window");
    private static final Duration RENEWAL_POLL = Duration.ofMillis(5);
    private static final System.Logger LOG = System.getLogger("dev.flakeid.clock");

    private final BitModel<?> format;
    private final BigInteger template;
    private final Timeline timeline;
    private final PositionAllocator allocator;
    private final Clock clock;
    private final Supplier<WorkerAssignment> assignments;
    private volatile IssueWindow window;

    WindowKeeper(
            BitModel<?> format,
            Timeline timeline,
            PositionAllocator allocator,
            Clock clock,
            Supplier<WorkerAssignment> assignments) {
        this.format = format;
        this.template = format.template();
        this.timeline = timeline;
        this.allocator = allocator;
        this.clock = clock;
        this.assignments = assignments;
        this.window = open(null);
    }

    IssueWindow window() {
        return window;
    }

    /** How far the time in new IDs is held ahead of the real clock. */
    Duration lead() {
        return clock instanceof HeldClock held ? held.lead() : Duration.ZERO;
    }

    /** Returns what to wait for, or null to try again at once. Throws what waiting would not cure. */
    @Nullable
    Delay obstacle() {
        return obstacle(failure -> true);
    }

    /** For a call that can wait. A renewal that failed before the call began says nothing of the store's state now. */
    @Nullable
    Delay obstacleSince(long beganNanos) {
        return obstacle(failure -> failure.beganNanos() - beganNanos >= 0);
    }

    private @Nullable Delay obstacle(Predicate<RenewalFailure> isFinal) {
        IssueWindow current = window;
        if (current.session().isSealed()) {
            WINDOW.compareAndSet(this, current, open(current));
            return null;
        }
        Sequence sequence = current.sequence();
        long last = sequence.position.get();
        long lastTick = sequence.tickOf(last);
        Instant now = clock.instant();
        long nowTick = timeline.tickOf(now.toEpochMilli());
        long tick = Math.max(nowTick, lastTick);
        requireInLayout(tick, now);
        if (allocator.isBeyondAllowance(lastTick, now.toEpochMilli()) || tick < sequence.firstTick) {
            if (holdClockAt(Math.max(lastTick, sequence.firstTick), current.assignment())) {
                return null;
            }
            throw movedBackward(lastTick, now, current.assignment());
        }
        if (tick > sequence.lastTick) {
            throw new FlakeException(
                    ErrorCode.TIME_EXHAUSTED,
                    "The clock has moved on by decades, to " + now + ", since '" + format + "' was first used."
                            + " Check the clock, or restart");
        }
        if (nowTick <= lastTick && allocator.isFull(last)) {
            return afterFullTick(lastTick, now);
        }
        return current.holds(tick) ? null : moveWindow(current, tick, now, isFinal);
    }

    /** A held clock would not reach the next tick, so it is moved there; no faster than time, or its lead would grow. */
    private @Nullable Delay afterFullTick(long tick, Instant now) {
        Duration wait = Duration.between(now, timeline.start(tick + 1));
        if (clock instanceof HeldClock held && !held.lead().isZero()) {
            wait = held.restOf(timeline.tickMillis);
            if (wait.isZero()) {
                held.holdAt(timeline.startMillis(tick + 1));
                return null;
            }
        }
        return new Delay(wait, () -> sequenceFull(tick, now));
    }

    /** Returns false if the settings or the worker forbid it. */
    private boolean holdClockAt(long tick, WorkerAssignment assignment) {
        if (!(clock instanceof HeldClock held) || !assignment.mayRunAhead) {
            return false;
        }
        if (held.holdAt(timeline.startMillis(tick))) {
            LOG.log(
                    Level.WARNING,
                    "The clock is " + held.lead() + " behind the last time that '" + format + "' has used. As "
                            + TimingSettings.CONTINUE + ", its IDs go on in order from " + timeline.start(tick)
                            + ", and the time in them is wrong until then");
        }
        return true;
    }

    private IssueWindow open(@Nullable IssueWindow previous) {
        if (clock instanceof HeldClock held) {
            // The next worker may be one that must not run ahead.
            held.release();
        }
        Instant now = clock.instant();
        requireInLayout(timeline.tickOf(now.toEpochMilli()), now);
        WorkerAssignment assignment = assignments.get();
        assignment.hold.whenAbandoned(() -> WINDOW.updateAndGet(this, last -> last == null ? null : last.closed()));
        return assignment.windowAround(timeline.tickOf(clock.millis()), template, previous);
    }

    private @Nullable Delay moveWindow(IssueWindow current, long tick, Instant now, Predicate<RenewalFailure> isFinal) {
        WorkerAssignment assignment = current.assignment();
        // Read first: a renewal that succeeds after this is in the window below.
        Optional<RenewalFailure> renewalFailure = assignment.hold.failure();
        IssueWindow latest = assignment.windowAround(tick, template, current);
        if (latest.holds(tick)) {
            WINDOW.compareAndSet(this, current, latest);
            return null;
        }
        if (tick < latest.firstTick()) {
            boolean isFarOff =
                    !lead().isZero() || allocator.isBeyondAllowance(latest.firstTick() - 1, now.toEpochMilli());
            if (isFarOff && holdClockAt(latest.firstTick(), assignment)) {
                return null;
            }
            return new Delay(
                    Duration.between(now, timeline.start(latest.firstTick())),
                    () -> assignment.notStarted(latest, tick));
        }
        if (current.session().isSealed()) {
            return null;
        }
        if (renewalFailure.filter(isFinal).isPresent()) {
            throw expired(latest, renewalFailure);
        }
        assignment.hold.hurry();
        return new Delay(RENEWAL_POLL, () -> expired(latest, renewalFailure));
    }

    private void requireInLayout(long tick, Instant now) {
        if (tick < 0) {
            throw format.timeField().beforeEpoch(now);
        }
        if (tick > timeline.lastTick) {
            throw format.timeField().afterEnd(now);
        }
    }

    private FlakeException movedBackward(long lastTick, Instant now, WorkerAssignment assignment) {
        String alternative = assignment.mayRunAhead
                ? "To go on in order from the time reached instead, set " + TimingSettings.CONTINUE
                : TimingSettings.CONTINUE
                        + " does not apply to a worker that a lease store holds, nor to a fixed one without flake.time-hint";
        return new FlakeException(
                ErrorCode.CLOCK_MOVED_BACKWARD,
                "The clock reads " + now + ", but '" + format + "' has reached " + timeline.start(lastTick)
                        + ". That is more than the " + allocator.maxBackwardMillis()
                        + " ms of flake.clock.max-backward. IDs resume when the clock has caught up. " + alternative);
    }

    private FlakeException sequenceFull(long tick, Instant now) {
        return new FlakeException(
                ErrorCode.SEQUENCE_EXHAUSTED,
                "'" + format + "' has no more IDs for " + timeline.start(tick) + ", and the clock, at " + now
                        + ", does not reach the next tick within flake.clock.max-wait");
    }

    private FlakeException expired(IssueWindow window, Optional<RenewalFailure> failure) {
        String why = failure.map(known -> "its renewal failed: " + known.cause().getMessage())
                .orElse(
                        "its renewal has not finished. The store is slow, or the connection pool has none to spare: give"
                                + " the lease a data source of its own");
        return new FlakeException(
                ErrorCode.LEASE_EXPIRED,
                "The lease on worker " + window.reservation().worker() + " of '" + format + "' ran out at "
                        + Instant.ofEpochMilli(window.reservation().untilMillis()) + ", and " + why,
                failure.map(RenewalFailure::cause).orElse(null));
    }
}
