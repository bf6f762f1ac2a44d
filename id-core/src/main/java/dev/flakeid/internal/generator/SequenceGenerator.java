package dev.flakeid.internal.generator;

import dev.flakeid.Attempt;
import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.FlakeException;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.Layout;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.format.FormatQuirk;
import dev.flakeid.internal.lease.IssueWindow;
import dev.flakeid.internal.lease.Pause;
import dev.flakeid.internal.lease.WorkerAssignment;
import dev.flakeid.internal.lease.WorkerHold;
import dev.flakeid.internal.sequence.GeneratorContext;
import dev.flakeid.internal.sequence.Reservation;
import dev.flakeid.internal.sequence.Timeline;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The generator of every format that has a time. */
public final class SequenceGenerator<T> extends ManagedGenerator<T> {
    /** Waits are cut into slices, so that a stop or a corrected clock is noticed. */
    private static final long LONGEST_SLICE_NANOS = 10_000_000;

    private final PositionAllocator allocator;
    private final WindowKeeper windows;
    private final IdAssembler<T> assembler;
    private final boolean makesLongs;
    private final boolean hasWorker;
    private final LongAdder waits = new LongAdder();

    public SequenceGenerator(BitModel<T> format, GeneratorContext context, Supplier<WorkerAssignment> assignments) {
        super(format.format(), context);
        Layout layout = format.definition().layout();
        Timeline timeline = new Timeline(layout);
        long maxBackward = context.timing().maxBackward(format).toMillis();
        Clock clock = context.timing().continuesAfterStepBack() ? new HeldClock(context.clock()) : context.clock();
        this.allocator = new PositionAllocator(
                timeline, clock, context.random(), maxBackward, format.has(FormatQuirk.SPREAD_SEQUENCE));
        this.assembler = new IdAssembler<>(format, timeline, context.random());
        this.windows = new WindowKeeper(format, timeline, allocator, clock, assignments);
        this.makesLongs = assembler.makesLongs();
        this.hasWorker = layout.bitsOf(Field.Kind.WORKER) > 0;
    }

    @Override
    public void open() {
        if (windows.window().session().isSealed()) {
            windows.obstacle();
        }
    }

    @Override
    public T next() {
        T id = attempt();
        return id != null ? id : nextAfterWaiting();
    }

    @Override
    public long nextLong() {
        if (makesLongs) {
            IssueWindow window = windows.window();
            long position = allocator.take(window, 1);
            if (position != PositionAllocator.BLOCKED) {
                long id = requirePositive(assembler.lowWord(window, position));
                noteIssued(1);
                return id;
            }
        }
        requireLongs();
        return requirePositive(format.toLong(next()));
    }

    @Override
    public List<T> next(int count) {
        List<T> ids = new ArrayList<>(requireCount(count));
        while (ids.size() < count) {
            IssueWindow window = windows.window();
            int wanted = count - ids.size();
            long position = allocator.take(window, wanted);
            if (position == PositionAllocator.BLOCKED) {
                ids.add(nextAfterWaiting());
                continue;
            }
            for (long end = position + allocator.taken(position, wanted); position < end; position++) {
                T id = assembler.id(window, position);
                if (id == null) {
                    break;
                }
                ids.add(id);
                noteIssued(1);
            }
        }
        return ids;
    }

    @Override
    public long[] nextLongs(int count) {
        requireLongs();
        long[] ids = new long[requireCount(count)];
        int filled = 0;
        while (filled < count) {
            IssueWindow window = windows.window();
            long position = makesLongs ? allocator.take(window, count - filled) : PositionAllocator.BLOCKED;
            if (position == PositionAllocator.BLOCKED) {
                ids[filled++] = nextLong();
                continue;
            }
            int taken = allocator.taken(position, count - filled);
            for (int i = 0; i < taken; i++) {
                ids[filled + i] = requirePositive(assembler.lowWord(window, position + i));
            }
            filled += taken;
            noteIssued(taken);
        }
        return ids;
    }

    @Override
    public Attempt<T> tryNext() {
        while (true) {
            T id = attempt();
            if (id != null) {
                return ACCESS.newAttempt(id, Duration.ZERO);
            }
            Delay delay = windows.obstacle();
            if (delay != null) {
                return ACCESS.newAttempt(null, delay.length());
            }
        }
    }

    private @Nullable T attempt() {
        IssueWindow window = windows.window();
        long position = allocator.take(window, 1);
        T id = position == PositionAllocator.BLOCKED ? null : assembler.id(window, position);
        if (id != null) {
            noteIssued(1);
        }
        return id;
    }

    private T nextAfterWaiting() {
        Duration maxWait = context.timing().maxWait();
        long began = System.nanoTime();
        long deadline = began + maxWait.toNanos();
        boolean waited = false;
        while (true) {
            Delay delay = windows.obstacleSince(began);
            if (delay != null) {
                long left = deadline - System.nanoTime();
                if (left <= 0 || delay.length().compareTo(maxWait) > 0) {
                    throw delay.failure().get();
                }
                if (!waited) {
                    waited = true;
                    waits.increment();
                }
                Pause.upTo(Math.min(Math.min(left, delay.length().toNanos()), LONGEST_SLICE_NANOS));
            }
            T id = attempt();
            if (id != null) {
                return id;
            }
        }
    }

    @Override
    public GeneratorStatus status() {
        Optional<FlakeException> problem = problem();
        WorkerHold hold = windows.window().assignment().hold;
        Reservation latest = hold.reservation();
        boolean leased = latest.untilMillis() != Reservation.FOREVER;
        return ACCESS.newStatus(
                format,
                hasWorker ? OptionalLong.of(latest.worker()) : OptionalLong.empty(),
                leased ? Optional.of(Instant.ofEpochMilli(latest.untilMillis())) : Optional.empty(),
                problem.or(this::refusal),
                longProblem(),
                hold.failure().map(WorkerHold.RenewalFailure::cause),
                windows.lead(),
                issued(),
                waits.sum(),
                allocator.clockSteps(),
                hold.renewals());
    }

    private Optional<FlakeException> problem() {
        try {
            Delay delay = windows.obstacle();
            if (delay == null) {
                return Optional.empty();
            }
            FlakeException failure = delay.failure().get();
            boolean passes = failure.code() != ErrorCode.LEASE_EXPIRED
                    && delay.length().compareTo(context.timing().maxWait()) <= 0;
            return passes ? Optional.empty() : Optional.of(failure);
        } catch (FlakeException e) {
            return Optional.of(e);
        }
    }
}
