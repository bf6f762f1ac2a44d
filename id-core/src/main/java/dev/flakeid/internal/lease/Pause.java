package dev.flakeid.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Interruptible waiting that holds no monitor, so that it does not pin a virtual thread. */
public final class Pause {
    private Pause() {}

    /** Waits for at most this long, and possibly less. */
    public static void upTo(long nanos) {
        LockSupport.parkNanos(nanos);
        if (Thread.currentThread().isInterrupted()) {
            throw new FlakeException(ErrorCode.INTERRUPTED, "The thread was interrupted while it waited for an ID");
        }
    }

    /** Waits for this long, or until the session stops, which it reports by throwing. */
    static void during(GeneratorSession session, Duration length) {
        long end = System.nanoTime() + length.toNanos();
        for (long left = length.toNanos(); left > 0; left = end - System.nanoTime()) {
            upTo(Math.min(left, 50_000_000));
            session.requireOpen();
        }
    }
}
