package dev.flakeid;

import dev.flakeid.Field.Kind;
import dev.flakeid.internal.Access;
import dev.flakeid.internal.layout.Fields;
import dev.flakeid.internal.layout.LayoutParser;
import dev.flakeid.internal.layout.LayoutRules;
import dev.flakeid.internal.layout.SplitField;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The bit fields of an ID, most significant first, with the epoch and unit of its time. Immutable.
 *
 * <pre>{@code
 * Layout layout = Layout.parse("time:41,worker:5,sequence:7").withEpoch(Instant.parse("2024-01-01T00:00:00Z"));
 * IdFormat<Snowflake> jsSafe = IdFormat.of("js-safe", layout, Snowflake.class);
 * }</pre>
 */
public final class Layout {
    static {
        Access.install(new PackageAccess());
    }

    private final List<Field> fields;
    private final Instant epoch;
    private final Duration unit;
    private final int bits;
    private final Map<Kind, SplitField> splitFields = new EnumMap<>(Kind.class);

    private Layout(List<Field> declared, Instant epoch, Duration unit) {
        this.bits = declared.stream().mapToInt(Field::bits).sum();
        List<Field> placed = new ArrayList<>();
        int below = bits;
        for (Field field : declared) {
            below -= field.bits();
            placed.add(field.shifted(below));
        }
        this.fields = List.copyOf(placed);
        this.epoch = epoch;
        this.unit = unit;
        for (Kind kind : Kind.values()) {
            splitFields.put(kind, SplitField.of(placed, kind));
        }
    }

    /**
     * Reads fields such as {@code time:41,worker:10,sequence:12}. The time counts milliseconds since 1970 until
     * {@link #withEpoch} and {@link #withUnit} say otherwise.
     *
     * <p>A field is {@code kind:bits} or {@code name=kind:bits}, with one of the {@linkplain Field.Kind kinds}. Three
     * take brackets: {@code constant(7):4}; {@code enum(user|post):2} or {@code enum(user=1|post=5):3}; and
     * {@code time(32):16}, for a time whose pieces are out of order, with the lowest bit that the piece holds.
     *
     * <p>A layout whose IDs would not be unique, such as one with no worker, serves to read another system's IDs. It has
     * no generator.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_LAYOUT} if a field is malformed or does not fit
     */
    public static Layout parse(String fields) {
        return checked(LayoutParser.parse(fields), Instant.EPOCH, Duration.ofMillis(1));
    }

    private static Layout checked(List<Field> fields, Instant epoch, Duration unit) {
        Layout layout = new Layout(fields, epoch, unit);
        LayoutRules.check(layout);
        return layout;
    }

    /**
     * Returns a copy whose time counts from this instant, which is a whole millisecond.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_LAYOUT} if it is not a whole millisecond in the years 1 to
     *     9998
     */
    public Layout withEpoch(Instant epoch) {
        return checked(fields, epoch, unit);
    }

    /**
     * Returns a copy whose time counts this unit: whole milliseconds, or a span that divides one evenly.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_LAYOUT} if it is neither, or is longer than a year
     */
    public Layout withUnit(Duration unit) {
        return checked(fields, epoch, unit);
    }

    /** Returns the fields, most significant first. */
    public List<Field> fields() {
        return fields;
    }

    /** Returns the instant at which the time field is 0. */
    public Instant epoch() {
        return epoch;
    }

    /** Returns what the time field counts. */
    public Duration unit() {
        return unit;
    }

    /** Returns the width of all fields together. Any bits of an ID above them are zero. */
    public int bits() {
        return bits;
    }

    /** Returns the width of all fields of one kind together; 0 if there is none. */
    public int bitsOf(Kind kind) {
        return splitField(kind).bits();
    }

    /**
     * Returns the identity under which workers are leased, such as {@code time:41,worker:10,sequence:12@1288834974657/1000000}:
     * the fields without their names, the epoch in Unix milliseconds and the unit in nanoseconds. Layouts that issue
     * the same bits have the same signature. Stores keep it, so it never changes between releases.
     */
    public String signature() {
        StringJoiner text = new StringJoiner(",", "", "@" + epoch.toEpochMilli() + "/" + unit.toNanos());
        String role = "";
        int width = 0;
        for (Field field : fields) {
            if (width == 0 && field.kind() == Kind.CONSTANT && field.argument == 0) {
                continue;
            }
            String next = Fields.isGiven(field.kind()) ? "value" : field.role();
            if (width > 0 && (!next.equals(role) || field.argument != Fields.IN_ORDER)) {
                text.add(role + ":" + width);
                width = 0;
            }
            role = next;
            width += field.bits();
        }
        return text.add(role + ":" + width).toString();
    }

    SplitField splitField(Kind kind) {
        return Objects.requireNonNull(splitFields.get(kind));
    }

    Layout withLabels(String name, Map<String, Long> labels) {
        return checked(
                fields.stream()
                        .map(field -> field.name().equals(name)
                                ? new Field(name, Kind.ENUM, field.bits(), 0, Fields.IN_ORDER, labels)
                                : field)
                        .toList(),
                epoch,
                unit);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Layout layout
                && toString().equals(layout.toString())
                && epoch.equals(layout.epoch)
                && unit.equals(layout.unit);
    }

    @Override
    public int hashCode() {
        return signature().hashCode();
    }

    /** Returns the fields as {@link #parse} reads them. */
    @Override
    public String toString() {
        return fields.stream().map(Field::toString).collect(Collectors.joining(","));
    }
}
