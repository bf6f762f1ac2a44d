package dev.flakeid;

/** The right to issue IDs under a worker number whose Unix time is above one bound and at most another. */
record Reservation(long worker, long afterMillis, long untilMillis) {
    /** Far enough for any clock, and near enough that no sum of times overflows. */
    static final long FOREVER = 1L << 60;

    static final long NEVER = -FOREVER;

    boolean covers(long millis) {
        return millis > afterMillis && millis <= untilMillis;
    }
}
