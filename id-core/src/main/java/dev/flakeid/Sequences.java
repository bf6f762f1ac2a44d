package dev.flakeid;

import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** One {@link Sequence} for each layout and worker number. None is ever dropped, since its number may come back. */
final class Sequences {
    private static final Sequences ON_SYSTEM_CLOCK = new Sequences();

    private record Key(String layout, long worker) {}

    private final Map<Key, Sequence> sequences = new ConcurrentHashMap<>();

    static Sequences on(Clock clock) {
        return isSystem(clock) ? ON_SYSTEM_CLOCK : new Sequences();
    }

    /** The system clock is known by its class, so that one passed in as a bean, in any zone, still counts. */
    static boolean isSystem(Clock clock) {
        return clock.getClass() == Clock.systemUTC().getClass();
    }

    Sequence of(String layout, long worker, Supplier<Sequence> first) {
        return sequences.computeIfAbsent(new Key(layout, worker), key -> first.get());
    }
}
