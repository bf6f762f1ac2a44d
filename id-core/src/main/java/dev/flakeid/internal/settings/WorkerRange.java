package dev.flakeid.internal.settings;

import dev.flakeid.internal.bits.UInt192Math;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Worker numbers from one to another, both included. */
public record WorkerRange(long first, long last) {
    /** Every store can hold such a number exactly, even in a double. */
    public static final WorkerRange ALL = new WorkerRange(0, UInt192Math.mask(53));

    private static final Pattern TEXT = Pattern.compile("(\\d{1,15})(?:\\s*-\\s*(\\d{1,15}))?");

    /** Reads {@code 7} or {@code 16-31}. Ends in the wrong order give an empty range. */
    public static WorkerRange parse(String text) {
        Matcher ends = TEXT.matcher(text);
        if (!ends.matches()) {
            throw new IllegalArgumentException("not a range");
        }
        long first = Long.parseLong(ends.group(1));
        return new WorkerRange(first, ends.group(2) == null ? first : Long.parseLong(ends.group(2)));
    }

    static WorkerRange parseNonEmpty(String text) {
        WorkerRange range = parse(text);
        if (range.isEmpty()) {
            throw new IllegalArgumentException("an empty range");
        }
        return range;
    }

    public boolean isEmpty() {
        return first > last;
    }

    public boolean contains(long worker) {
        return first <= worker && worker <= last;
    }

    public WorkerRange within(WorkerRange other) {
        return new WorkerRange(Math.max(first, other.first), Math.min(last, other.last));
    }

    /** The larger of the parts below and above this number. */
    public WorkerRange without(long worker) {
        if (!contains(worker)) {
            return this;
        }
        return worker - first > last - worker ? new WorkerRange(first, worker - 1) : new WorkerRange(worker + 1, last);
    }

    @Override
    public String toString() {
        return first == last ? String.valueOf(first) : first + "-" + last;
    }
}
