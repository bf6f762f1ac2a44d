package dev.flakeid;

import dev.flakeid.Field.Kind;
import java.math.BigInteger;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** One layout's worker for the length of a {@link Run}. It turns the lease and the time hint into {@link Window}s. */
final class Tenure {
    final Run run;
    final WorkerHold hold;
    private final Layout layout;
    private final Timeline timeline;
    private final LongFunction<Sequence> sequenceOfWorker;
    private final @Nullable TimeHint hint;
    private final long clockSequence;
    private final Map<Long, Sequence> used = new ConcurrentHashMap<>();

    Tenure(
            Run run,
            Layout layout,
            WorkerHold hold,
            LongFunction<Sequence> sequenceOfWorker,
            @Nullable TimeHint hint,
            long clockSequence) {
        this.run = run;
        this.layout = layout;
        this.timeline = new Timeline(layout);
        this.hold = hold;
        this.sequenceOfWorker = sequenceOfWorker;
        this.hint = hint;
        this.clockSequence = clockSequence;
    }

    /** A window that holds this tick if any reservation allows, and otherwise that of the latest. */
    Window windowAround(long tick, BigInteger template, @Nullable Window previous) {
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
        WordTriple bits =
                WordTriple.of(template.or(layout.slot(Kind.WORKER).write(BigInteger.valueOf(reservation.worker())))
                        .or(layout.slot(Kind.CLOCK_SEQUENCE).write(BigInteger.valueOf(clockSequence))));
        return new Window(
                run,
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
    FlakeException notStarted(Window window, long tick) {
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

    /** Includes a worker that this tenure holds but has not drawn from yet, since others in the JVM may have. */
    long lastUsedMillis() {
        long ofHeld = sequenceOfWorker.apply(hold.reservation().worker()).lastUsedMillis();
        return used.values().stream().mapToLong(Sequence::lastUsedMillis).reduce(ofHeld, Math::max);
    }
}
