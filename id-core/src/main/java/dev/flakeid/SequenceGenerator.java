package dev.flakeid;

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
final class SequenceGenerator<T> extends ManagedGenerator<T> {
    /** Waits are cut into slices, so that a stop or a corrected clock is noticed. */
    private static final long LONGEST_SLICE_NANOS = 10_000_000;

    private final Ticker ticker;
    private final Gate gate;
    private final Assembler<T> assembler;
    private final boolean makesLongs;
    private final boolean hasWorker;
    private final LongAdder waits = new LongAdder();

    SequenceGenerator(BitFormat<T> format, Environment environment, Supplier<Tenure> tenures) {
        super(format, environment);
        Layout layout = format.definition().layout();
        Timeline timeline = new Timeline(layout);
        long maxBackward = environment.policy().maxBackward(format).toMillis();
        this.ticker = new Ticker(timeline, environment, maxBackward, format.has(Trait.SPREAD_SEQUENCE));
        this.assembler = new Assembler<>(format, timeline, environment.random());
        this.gate = new Gate(format, timeline, ticker, environment.clock(), tenures);
        this.makesLongs = assembler.makesLongs();
        this.hasWorker = layout.bitsOf(Field.Kind.WORKER) > 0;
    }

    @Override
    void open() {
        if (gate.window().run().isSealed()) {
            gate.obstacle();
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
            Window window = gate.window();
            long position = ticker.take(window, 1);
            if (position != Ticker.BLOCKED) {
                long id = requirePositive(assembler.lowWord(window, position));
                count(1);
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
            Window window = gate.window();
            int wanted = count - ids.size();
            long position = ticker.take(window, wanted);
            if (position == Ticker.BLOCKED) {
                ids.add(nextAfterWaiting());
                continue;
            }
            for (long end = position + ticker.taken(position, wanted); position < end; position++) {
                T id = assembler.id(window, position);
                if (id == null) {
                    break;
                }
                ids.add(id);
                count(1);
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
            Window window = gate.window();
            long position = makesLongs ? ticker.take(window, count - filled) : Ticker.BLOCKED;
            if (position == Ticker.BLOCKED) {
                ids[filled++] = nextLong();
                continue;
            }
            int taken = ticker.taken(position, count - filled);
            for (int i = 0; i < taken; i++) {
                ids[filled + i] = requirePositive(assembler.lowWord(window, position + i));
            }
            filled += taken;
            count(taken);
        }
        return ids;
    }

    @Override
    public Attempt<T> tryNext() {
        while (true) {
            T id = attempt();
            if (id != null) {
                return new Attempt<>(id, Duration.ZERO);
            }
            Delay delay = gate.obstacle();
            if (delay != null) {
                return new Attempt<>(null, delay.length());
            }
        }
    }

    private @Nullable T attempt() {
        Window window = gate.window();
        long position = ticker.take(window, 1);
        T id = position == Ticker.BLOCKED ? null : assembler.id(window, position);
        if (id != null) {
            count(1);
        }
        return id;
    }

    private T nextAfterWaiting() {
        Duration maxWait = environment.policy().maxWait();
        long deadline = System.nanoTime() + maxWait.toNanos();
        boolean waited = false;
        while (true) {
            Delay delay = gate.obstacle();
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
    GeneratorStatus status() {
        Optional<FlakeException> problem = problem();
        WorkerHold hold = gate.window().tenure().hold;
        Reservation latest = hold.reservation();
        boolean leased = latest.untilMillis() != Reservation.FOREVER;
        return new StatusSnapshot(
                format,
                hasWorker ? OptionalLong.of(latest.worker()) : OptionalLong.empty(),
                leased ? Optional.of(Instant.ofEpochMilli(latest.untilMillis())) : Optional.empty(),
                problem,
                hold.failure(),
                issued(),
                waits.sum(),
                ticker.clockSteps(),
                hold.renewals());
    }

    private Optional<FlakeException> problem() {
        try {
            Delay delay = gate.obstacle();
            if (delay == null) {
                return Optional.empty();
            }
            FlakeException failure = delay.failure().get();
            boolean passes = failure.code() != ErrorCode.LEASE_EXPIRED
                    && delay.length().compareTo(environment.policy().maxWait()) <= 0;
            return passes ? Optional.empty() : Optional.of(failure);
        } catch (FlakeException e) {
            return Optional.of(e);
        }
    }
}
