package dev.flakeid.internal.sequence;

import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** One {@link Sequence} for each layout and worker number. None is ever dropped, since its number may come back. */
public final class SequenceRegistry {
    private static final SequenceRegistry ON_SYSTEM_CLOCK = new SequenceRegistry();

    private record Key(String layout, long worker) {}

    private final Map<Key, Sequence> sequences = new ConcurrentHashMap<>();

    public static SequenceRegistry on(Clock clock) {
        return isSystem(clock) ? ON_SYSTEM_CLOCK : new SequenceRegistry();
    }

    /** The system clock is known by its class, so that one passed in as a bean, in any zone, still counts. */
    public static boolean isSystem(Clock clock) {
        return clock.getClass() == Clock.systemUTC().getClass();
    }

    public Sequence of(String layout, long worker, Supplier<Sequence> first) {
        return sequences.computeIfAbsent(new Key(layout, worker), key -> first.get());
    }
}
