package dev.flakeid.internal.generator;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A clock that can be held at a later time, until the real one gets there. A generator that reads it goes on after a
 * large step back with no other change: leases and the time hint bound its IDs as they do under any clock.
 */
final class HeldClock extends Clock {
    /** The time that is shown, and what the real clock read when that was set. */
    private record Hold(long millis, long sinceRealMillis) {}

    private static final Hold NONE = new Hold(Long.MIN_VALUE, Long.MIN_VALUE);

    private final Clock real;
    private final AtomicReference<Hold> hold = new AtomicReference<>(NONE);

    HeldClock(Clock real) {
        this.real = real;
    }

    @Override
    public long millis() {
        return Math.max(real.millis(), current().millis());
    }

    @Override
    public Instant instant() {
        Instant now = real.instant();
        long held = current().millis();
        return now.toEpochMilli() < held ? Instant.ofEpochMilli(held) : now;
    }

    /** Holds the clock at this time, unless it is held at a later one. Returns whether it was running until now. */
    boolean holdAt(long millis) {
        Hold next = new Hold(millis, real.millis());
        Hold before = hold.getAndUpdate(last -> last.millis() < millis ? next : last);
        return Objects.requireNonNull(before).millis() <= next.sinceRealMillis();
    }

    void release() {
        hold.set(NONE);
    }

    /** How far this clock is ahead of the real one. */
    Duration lead() {
        long held = current().millis();
        return held == NONE.millis() ? Duration.ZERO : Duration.ofMillis(Math.max(0, held - real.millis()));
    }

    /** How much is left of a period that began when the clock was last moved. A further step back ends the period. */
    Duration restOf(long periodMillis) {
        long since = current().sinceRealMillis();
        long now = real.millis();
        return now < since || now >= since + periodMillis
                ? Duration.ZERO
                : Duration.ofMillis(since + periodMillis - now);
    }

    @Override
    public ZoneId getZone() {
        return real.getZone();
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException("Generators use no time zone");
    }

    private Hold current() {
        return Objects.requireNonNull(hold.get());
    }
}
