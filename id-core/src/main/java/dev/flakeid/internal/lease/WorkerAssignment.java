package dev.flakeid.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.Layout;
import dev.flakeid.internal.bits.UInt192;
import dev.flakeid.internal.layout.SplitField;
import dev.flakeid.internal.sequence.Reservation;
import dev.flakeid.internal.sequence.Sequence;
import dev.flakeid.internal.sequence.Timeline;
import java.math.BigInteger;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** One layout's worker for the length of a {@link GeneratorSession}. It turns the lease and the time hint into {@link IssueWindow}s. */
public final class WorkerAssignment {
    final GeneratorSession session;
    public final WorkerHold hold;

    /** Whether IDs may have times that are still to come, as nothing that could get this worker next would use those. */
    public final boolean mayRunAhead;

    private final Layout layout;
    private final Timeline timeline;
    private final LongFunction<Sequence> sequenceOfWorker;
    private final @Nullable TimeHint hint;
    private final long clockSequence;
    private final Map<Long, Sequence> used = new ConcurrentHashMap<>();

    WorkerAssignment(
            GeneratorSession session,
            Layout layout,
            WorkerHold hold,
            boolean mayRunAhead,
            LongFunction<Sequence> sequenceOfWorker,
            @Nullable TimeHint hint,
            long clockSequence) {
        this.session = session;
        this.layout = layout;
        this.timeline = new Timeline(layout);
        this.hold = hold;
        this.mayRunAhead = mayRunAhead;
        this.sequenceOfWorker = sequenceOfWorker;
        this.hint = hint;
        this.clockSequence = clockSequence;
    }

    /** A window that holds this tick if any reservation allows, and otherwise that of the latest. */
    public IssueWindow windowAround(long tick, BigInteger template, @Nullable IssueWindow previous) {
        Reservation reservation = hold.reservationAt(timeline.startMillis(tick));
        Sequence sequence = used.computeIfAbsent(reservation.worker(), sequenceOfWorker::apply);
        long after = reservation.afterMillis();
        long until = reservation.untilMillis();
        if (hint != null) {
            after = Math.max(after, hint.inheritedMillis());
            until = Math.min(until, hint.reserve(Math.min(until, timeline.startMillis(tick))));
        }
        long orderFloor = previous == null ? 0 : previous.orderFloor();
        if (previous != null && !previous.sequence().equals(sequence)) {
            orderFloor =
                    Math.max(orderFloor, timeline.tickOf(previous.sequence().lastUsedMillis()) + 1);
        }
        UInt192 bits = UInt192.of(
                template.or(SplitField.of(layout, Kind.WORKER).write(BigInteger.valueOf(reservation.worker())))
                        .or(SplitField.of(layout, Kind.CLOCK_SEQUENCE).write(BigInteger.valueOf(clockSequence))));
        return new IssueWindow(
                session,
                this,
                reservation,
                sequence,
                sequence.position,
                sequence.firstTick,
                Math.max(Math.max(sequence.firstTick, orderFloor), timeline.tickOf(after) + 1),
                Math.min(Math.min(sequence.lastTick, timeline.lastTick), timeline.tickOf(until)),
                orderFloor,
                bits.high(),
                bits.low());
    }

    /** Why nothing can be issued before a window's first tick. */
    public FlakeException notStarted(IssueWindow window, long tick) {
        long millis = timeline.startMillis(tick);
        if (hint != null && millis <= hint.inheritedMillis()) {
            return hint.clockIsBehind(millis);
        }
        if (timeline.tickMillis > 1
                && tick == timeline.tickOf(window.reservation().afterMillis())) {
            return new FlakeException(
                    ErrorCode.LEASE_NOT_STARTED,
                    "An earlier process may have issued IDs under worker "
                            + window.reservation().worker()
                            + " in the current tick. IDs start with the next, at " + timeline.start(tick + 1)
                            + ". Raise flake.clock.max-wait, or choose a shorter unit");
        }
        if (millis <= window.reservation().afterMillis()) {
            return Lease.notStarted(window.reservation(), millis);
        }
        return new FlakeException(
                ErrorCode.SEQUENCE_EXHAUSTED,
                "The worker has changed, and its IDs stay in order only from " + timeline.start(window.firstTick()));
    }

    /** Includes a worker that this assignment holds but has not drawn from yet, since others in the JVM may have. */
    long lastUsedMillis() {
        long ofHeld = sequenceOfWorker.apply(hold.reservation().worker()).lastUsedMillis();
        return used.values().stream().mapToLong(Sequence::lastUsedMillis).reduce(ofHeld, Math::max);
    }
}
