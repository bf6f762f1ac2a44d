package dev.flakeid;

import dev.flakeid.internal.layout.Fields;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A run of bits in a {@link Layout}. Fields that share a name are read and written as one number. Immutable. */
public final class Field {
    /** What fills a field. In a layout's text each is written in lower case, with a hyphen for the underscore. */
    public enum Kind {
        /** Units since the epoch. */
        TIME,
        /** The number that sets this generator apart from all others. */
        WORKER,
        /** Counts the IDs of one tick. */
        SEQUENCE,
        /** Counts the IDs of one tick from a secure random start, and so needs no worker. */
        COUNTER,
        /** Fresh secure random bits for every ID. */
        RANDOM,
        /** The same in every ID, and checked when one is read. */
        CONSTANT,
        /** Drawn at random when the generator starts, or kept in the time hint, as in UUIDv1. */
        CLOCK_SEQUENCE,
        /** A number from 0 that the application gives. */
        UNSIGNED,
        /** A two's complement number that the application gives. */
        SIGNED,
        /** One of a set of names that the application gives. */
        ENUM
    }

    private final String name;
    private final Kind kind;
    private final int bits;
    private final int shift;

    /** A constant's value, or the lowest bit of the time that this piece holds. */
    final long argument;

    final Map<String, Long> labels;

    Field(String name, Kind kind, int bits, int shift, long argument, Map<String, Long> labels) {
        this.name = name;
        this.kind = kind;
        this.bits = bits;
        this.shift = shift;
        this.argument = argument;
        this.labels = Collections.unmodifiableMap(new LinkedHashMap<>(labels));
    }

    /** Returns the name, which is that of the kind unless one was given. */
    public String name() {
        return name;
    }

    /** Returns what fills this field. */
    public Kind kind() {
        return kind;
    }

    /** Returns the width. */
    public int bits() {
        return bits;
    }

    /** Returns how many bits of the ID lie below this field. */
    public int shift() {
        return shift;
    }

    Field shifted(int newShift) {
        return new Field(name, kind, bits, newShift, argument, labels);
    }

    /** The kind and its argument, without names. */
    String role() {
        return Fields.keyword(kind) + (argument == Fields.IN_ORDER ? "" : "(" + argument + ")");
    }

    /** Returns this field as {@link Layout#parse} reads it. */
    @Override
    public String toString() {
        String choices = labels.entrySet().stream()
                .map(label -> label.getKey() + "=" + label.getValue())
                .collect(Collectors.joining("|", "(", ")"));
        return (name.equals(Fields.keyword(kind)) ? "" : name + "=") + role() + (labels.isEmpty() ? "" : choices) + ":"
                + bits;
    }
}
