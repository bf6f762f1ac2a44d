package dev.flakeid.faultrun.app;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The clock of a machine that sleeps. It starts behind, so that it agrees with the database's once it has jumped. */
final class SleepingClock extends Clock {
    private volatile Duration behind;

    SleepingClock(Duration sleep) {
        this.behind = sleep;
    }

    void wake() {
        behind = Duration.ZERO;
    }

    @Override
    public Instant instant() {
        return Instant.now().minus(behind);
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException("The clock has only UTC");
    }
}
