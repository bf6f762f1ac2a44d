package dev.flakeid.liverun;

import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/** What the clients have seen. */
final class Tally {
    /** A request failed or got a wrong answer, or the tables differ from the record. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Failure(String message) {
            super(message);
        }
    }

    private final AtomicLong reads = new AtomicLong();
    private final AtomicLong writes = new AtomicLong();
    private final AtomicLong longestWriteNanos = new AtomicLong();
    private final Queue<String> problems = new ConcurrentLinkedQueue<>();
    private volatile boolean flakesAllowed;

    void read() {
        reads.incrementAndGet();
    }

    void wrote(long nanos) {
        writes.incrementAndGet();
        longestWriteNanos.accumulateAndGet(nanos, Math::max);
    }

    void problem(String description) {
        problems.add(description);
    }

    void allowFlakes() {
        flakesAllowed = true;
    }

    boolean flakesAllowed() {
        return flakesAllowed;
    }

    long writes() {
        return writes.get();
    }

    /** Returns the longest write since the last call. */
    Duration takeLongestWrite() {
        return Duration.ofNanos(longestWriteNanos.getAndSet(0));
    }

    /** Throws if anything has gone wrong. */
    void check() {
        List<String> first = problems.stream().limit(10).toList();
        if (!first.isEmpty()) {
            throw new Failure(problems.size() + " problems, first:\n" + String.join("\n", first));
        }
    }

    @Override
    public String toString() {
        return "%,d reads, %,d writes, %d problems".formatted(reads.get(), writes.get(), problems.size());
    }
}
