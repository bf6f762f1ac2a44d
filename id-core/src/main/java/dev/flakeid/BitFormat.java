package dev.flakeid;

import dev.flakeid.Field.Kind;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.format.FormatDefinition;
import dev.flakeid.internal.format.FormatQuirk;
import dev.flakeid.internal.layout.Fields;
import dev.flakeid.internal.layout.FixedBits;
import dev.flakeid.internal.layout.NamedFields;
import dev.flakeid.internal.layout.TimeField;
import dev.flakeid.internal.text.TextCodec;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;

/** A format whose IDs are a row of bit fields, which is all but Nanoid and CUID2. */
final class BitFormat<T> extends IdFormat<T> implements BitModel<T> {

    private final FormatDefinition definition;
    private final Layout layout;
    private final ValueType<T> values;
    private final TextCodec codec;
    private final NamedFields fields;
    private final TimeField time;
    private final FixedBits fixedBits;

    BitFormat(String name, ValueType<T> values, FormatDefinition definition) {
        super(name, values.javaType);
        this.definition = definition;
        this.layout = definition.layout();
        if (layout.bits() > values.bits) {
            throw new FlakeException(
                    ErrorCode.INVALID_LAYOUT,
                    "The layout " + layout + " of '" + name + "' has " + layout.bits() + " bits, and a "
                            + values.javaType.getSimpleName() + " holds " + values.bits);
        }
        this.values = values.forPrefix(definition.prefix());
        this.codec = definition.text().codec(definition.text().widthFor(layout.bits(), values.bits));
        this.fields = new NamedFields(layout);
        this.time = new TimeField(layout);
        this.fixedBits = new FixedBits(layout);
    }

    static IdFormat<?> declare(String name, Layout layout, Class<?> type) {
        List<Field> fields = layout.fields();
        FormatQuirk[] quirks = fields.get(fields.size() - 1).kind() == Kind.SEQUENCE
                ? new FormatQuirk[] {FormatQuirk.SPREAD_SEQUENCE}
                : new FormatQuirk[0];
        if (type == Snowflake.class) {
            return new BitFormat<>(
                    name, ValueType.SNOWFLAKE, FormatDefinition.of(layout, TextEncoding.DECIMAL, quirks));
        }
        if (type == Flake.class) {
            return new BitFormat<>(name, ValueType.FLAKE, FormatDefinition.of(layout, TextEncoding.FLAKE, quirks));
        }
        if (type == UUID.class) {
            return new BitFormat<>(name, ValueType.JAVA_UUID, FormatDefinition.of(layout, TextEncoding.UUID, quirks));
        }
        throw new FlakeException(
                ErrorCode.INVALID_LAYOUT,
                "The values of '" + name + "' can be Snowflake, Flake or UUID, not " + type.getName());
    }

    @Override
    public IdFormat<T> format() {
        return this;
    }

    @Override
    public FormatDefinition definition() {
        return definition;
    }

    @Override
    public UInt192Math.Maker<T> maker() {
        return values;
    }

    @Override
    public String textPrefix() {
        return values.withSeparator(definition.prefix());
    }

    @Override
    public boolean has(FormatQuirk quirk) {
        return definition.has(quirk);
    }

    @Override
    public BitFormat<T> change(UnaryOperator<FormatDefinition> change) {
        return new BitFormat<>(name(), values, change.apply(definition));
    }

    @Override
    public IdFormat<T> withName(String name) {
        return new BitFormat<>(name, values, definition);
    }

    @Override
    Object identity() {
        return definition;
    }

    @Override
    public Optional<Layout> layout() {
        return Optional.of(layout);
    }

    @Override
    public int bits() {
        return values.bits;
    }

    @Override
    public boolean needsWorker() {
        int bits = layout.bitsOf(Kind.WORKER);
        return bits > 0 && bits < WIDE_WORKER_BITS && !has(FormatQuirk.OWN_WORKER);
    }

    @Override
    public T parse(CharSequence text) {
        T id = values.parse(text, definition.prefix(), codec);
        values.requireOwnPrefix(id);
        if (!isOurs(id) && !has(FormatQuirk.READS_ANY_BITS)) {
            throw fixedBits.mismatch(name(), text, numberOf(id));
        }
        return id;
    }

    @Override
    public String print(T id) {
        return values.print(checked(id), definition.prefix(), codec);
    }

    @Override
    public int maxTextLength() {
        return values.longestPrefix(definition.prefix()) + codec.maxLength();
    }

    @Override
    public IdFormat<T> forTextColumn() {
        return definition.text().equals(definition.columnText()) ? this : withText(definition.columnText());
    }

    @Override
    public byte[] toBytes(T id) {
        return UInt192Math.toBytes(values.top(id), storedHigh(id), storedLow(id), bits() / 8);
    }

    @Override
    public T fromBytes(byte[] bytes) {
        return UInt192Math.fromBytes(
                bytes,
                bits() / 8,
                (top, high, low) -> top == 0 ? fromStored(high, low) : checked(values.make(top, high, low)));
    }

    long storedHigh(T id) {
        return values.isLittleEndian() ? Long.reverseBytes(values.low(id)) : values.high(id);
    }

    long storedLow(T id) {
        checked(id);
        return values.isLittleEndian() ? Long.reverseBytes(values.high(id)) : values.low(id);
    }

    T fromStored(long high, long low) {
        return checked(
                values.isLittleEndian()
                        ? values.make(0, Long.reverseBytes(low), Long.reverseBytes(high))
                        : values.make(0, high, low));
    }

    @Override
    public boolean isTimeOrdered() {
        return time.isLeading() && !values.isLittleEndian();
    }

    @Override
    public TimeField timeField() {
        if (!hasTime()) {
            throw unsupported("has no time");
        }
        return time;
    }

    Instant instantOf(T id) {
        TimeField field = timeField();
        if (!isOurs(checked(id))) {
            throw fixedBits.mismatch(name(), id.toString(), numberOf(id));
        }
        return field.read(numberOf(id));
    }

    T bound(Instant instant, boolean highest) {
        if (!isTimeOrdered()) {
            throw unsupported("does not sort by time, so no range of IDs covers a span of time");
        }
        BigInteger id = time.write(instant).or(fields.constants());
        for (Kind kind : Kind.values()) {
            if (highest && kind != Kind.TIME && kind != Kind.CONSTANT) {
                id = id.or(layout.splitField(kind).mask());
            }
        }
        return UInt192Math.fromBigInteger(id, values);
    }

    @Override
    public Map<String, Object> fields(T id) {
        return fields.read(numberOf(checked(id)));
    }

    T composeOf(Map<String, ?> given) {
        Map<String, Object> all = new HashMap<>(definition.values());
        all.putAll(given);
        BigInteger id = fields.write(all);
        for (Field field : layout.fields()) {
            if (!all.containsKey(field.name())) {
                if (field.kind() != Kind.CONSTANT) {
                    throw new FlakeException(
                            ErrorCode.VALUE_OUT_OF_RANGE,
                            "An ID of '" + name() + "' needs a value for its field '" + field.name() + "'");
                }
                id = id.or(BigInteger.valueOf(field.argument).shiftLeft(field.shift()));
            }
        }
        return checked(UInt192Math.fromBigInteger(id, values));
    }

    @Override
    public BigInteger template() {
        for (Field field : layout.fields()) {
            if (Fields.isGiven(field.kind()) && !definition.values().containsKey(field.name())) {
                throw new FlakeException(
                        ErrorCode.INVALID_SETTING,
                        "The format '" + name() + "' needs a value for its field '" + field.name()
                                + "'. Set flake.formats." + name() + ".values." + field.name() + ", or call withValue");
            }
        }
        return fields.write(definition.values()).or(fields.constants());
    }

    T checked(T id) {
        values.requireOwnPrefix(id);
        if (!isOurs(id) && !has(FormatQuirk.READS_ANY_BITS)) {
            throw fixedBits.mismatch(name(), "0x" + numberOf(id).toString(16), numberOf(id));
        }
        return id;
    }

    private boolean isOurs(T id) {
        return fixedBits.match(values.top(id), values.high(id), values.low(id));
    }

    private BigInteger numberOf(T id) {
        return UInt192Math.toBigInteger(values.top(id), values.high(id), values.low(id));
    }
}
