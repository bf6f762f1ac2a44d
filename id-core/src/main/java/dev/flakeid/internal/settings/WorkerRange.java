package dev.flakeid.internal.settings;

import dev.flakeid.internal.bits.UInt192Math;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Worker numbers from one to another, both included. */
public record WorkerRange(long first, long last) {
    /** Every store can hold such a number exactly, even in a double. */
    public static final WorkerRange ALL = new WorkerRange(0, UInt192Math.mask(53));

    private static final Pattern TEXT = Pattern.compile("(\\d{1,15})(?:\\s*-\\s*(\\d{1,15}))?");

    static WorkerRange parse(String text) {
        Matcher range = TEXT.matcher(text);
        if (range.matches()) {
            long first = Long.parseLong(range.group(1));
            long last = range.group(2) == null ? first : Long.parseLong(range.group(2));
            if (first <= last) {
                return new WorkerRange(first, last);
            }
        }
        throw new IllegalArgumentException("not a range");
    }

    public WorkerRange within(WorkerRange other) {
        return new WorkerRange(Math.max(first, other.first), Math.min(last, other.last));
    }

    @Override
    public String toString() {
        return first + "-" + last;
    }
}
