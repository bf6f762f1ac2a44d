package dev.flakeid;

import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps a generator's current {@link Window}, and works out why the {@link Ticker} was blocked and what cures it. */
final class Gate {
    private static final AtomicReferenceFieldUpdater<Gate, Window> WINDOW =
            AtomicReferenceFieldUpdater.newUpdater(Gate.class, Window.class, "window");
    private static final Duration RENEWAL_POLL = Duration.ofMillis(5);

    private final BitFormat<?> format;
    private final BigInteger template;
    private final Timeline timeline;
    private final Ticker ticker;
    private final Clock clock;
    private final Supplier<Tenure> tenures;
    private volatile Window window;

    Gate(BitFormat<?> format, Timeline timeline, Ticker ticker, Clock clock, Supplier<Tenure> tenures) {
        this.format = format;
        this.template = format.template();
        this.timeline = timeline;
        this.ticker = ticker;
        this.clock = clock;
        this.tenures = tenures;
        this.window = open(null);
    }

    Window window() {
        return window;
    }

    /** Returns what to wait for, or null to try again at once. Throws what waiting would not cure. */
    @Nullable
    Delay obstacle() {
        Window current = window;
        if (current.run().isSealed()) {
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
        if (ticker.isBeyondAllowance(lastTick, now.toEpochMilli()) || tick < sequence.firstTick) {
            throw movedBackward(lastTick, now);
        }
        if (tick > sequence.lastTick) {
            throw new FlakeException(
                    ErrorCode.TIME_EXHAUSTED,
                    "The clock has moved on by decades, to " + now + ", since '" + format + "' was first used."
                            + " Check the clock, or restart");
        }
        if (nowTick <= lastTick && ticker.isFull(last)) {
            return new Delay(Duration.between(now, timeline.start(lastTick + 1)), () -> sequenceFull(lastTick, now));
        }
        return current.holds(tick) ? null : moveWindow(current, tick, now);
    }

    private Window open(@Nullable Window previous) {
        Instant now = clock.instant();
        requireInLayout(timeline.tickOf(now.toEpochMilli()), now);
        Tenure tenure = tenures.get();
        return tenure.windowAround(timeline.tickOf(clock.millis()), template, previous);
    }

    private @Nullable Delay moveWindow(Window current, long tick, Instant now) {
        Tenure tenure = current.tenure();
        // Read first: a renewal that succeeds after this is in the window below.
        Optional<FlakeException> renewalFailure = tenure.hold.failure();
        Window latest = tenure.windowAround(tick, template, current);
        if (latest.holds(tick)) {
            WINDOW.compareAndSet(this, current, latest);
            return null;
        }
        if (tick < latest.firstTick()) {
            return new Delay(
                    Duration.between(now, timeline.start(latest.firstTick())), () -> tenure.notStarted(latest, tick));
        }
        if (current.run().isSealed()) {
            return null;
        }
        if (renewalFailure.isPresent()) {
            FlakeException cause = renewalFailure.get();
            throw expired(latest, "its renewal failed: " + cause.getMessage(), cause);
        }
        tenure.hold.hurry();
        return new Delay(
                RENEWAL_POLL,
                () -> expired(
                        latest,
                        "its renewal has not finished. The store is slow, or the connection pool has none to spare: give"
                                + " the lease a data source of its own",
                        null));
    }

    private void requireInLayout(long tick, Instant now) {
        if (tick < 0) {
            throw format.timeField().beforeEpoch(now);
        }
        if (tick > timeline.lastTick) {
            throw format.timeField().afterEnd(now);
        }
    }

    private FlakeException movedBackward(long lastTick, Instant now) {
        return new FlakeException(
                ErrorCode.CLOCK_MOVED_BACKWARD,
                "The clock reads " + now + ", but '" + format + "' has reached " + timeline.start(lastTick)
                        + ". That is more than the " + ticker.maxBackwardMillis()
                        + " ms of flake.clock.max-backward. IDs resume when the clock has caught up");
    }

    private FlakeException sequenceFull(long tick, Instant now) {
        return new FlakeException(
                ErrorCode.SEQUENCE_EXHAUSTED,
                "'" + format + "' has no more IDs for " + timeline.start(tick) + ", and the clock, at " + now
                        + ", does not reach the next tick within flake.clock.max-wait");
    }

    private FlakeException expired(Window window, String why, @Nullable FlakeException cause) {
        return new FlakeException(
                ErrorCode.LEASE_EXPIRED,
                "The lease on worker " + window.reservation().worker() + " of '" + format + "' ran out at "
                        + Instant.ofEpochMilli(window.reservation().untilMillis()) + ", and " + why,
                cause);
    }
}
