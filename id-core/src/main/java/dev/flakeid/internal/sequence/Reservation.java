package dev.flakeid.internal.sequence;

/** The right to issue IDs under a worker number whose Unix time is above one bound and at most another. */
public record Reservation(long worker, long afterMillis, long untilMillis) {
    /** Far enough for any clock, and near enough that no sum of times overflows. */
    public static final long FOREVER = 1L << 60;

    public static final long NEVER = -FOREVER;

    public boolean covers(long millis) {
        return millis > afterMillis && millis <= untilMillis;
    }
}
