package dev.flakeid.internal.layout;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.Layout;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Takes an ID's number apart into its fields by name, and puts it together again. */
public final class NamedFields {
    private final Layout layout;
    private final Map<String, SplitField> splitFields = new LinkedHashMap<>();

    public NamedFields(Layout layout) {
        this.layout = layout;
        Map<String, List<Field>> byName = layout.fields().stream()
                .collect(Collectors.groupingBy(Field::name, LinkedHashMap::new, Collectors.toList()));
        byName.forEach((name, fields) -> splitFields.put(name, new SplitField(fields)));
    }

    /** The ID that has its constants set, and zeros elsewhere. */
    public BigInteger constants() {
        return layout.fields().stream()
                .filter(field -> field.kind() == Kind.CONSTANT)
                .map(field -> BigInteger.valueOf(Fields.argument(field)).shiftLeft(field.shift()))
                .reduce(BigInteger.ZERO, BigInteger::or);
    }

    public Map<String, Object> read(BigInteger id) {
        Map<String, Object> values = new LinkedHashMap<>();
        splitFields.forEach(
                (name, splitField) -> values.put(name, present(field(name), splitField.bits(), splitField.read(id))));
        return Collections.unmodifiableMap(values);
    }

    private static Object present(Field field, int bits, BigInteger raw) {
        boolean negative = field.kind() == Kind.SIGNED && raw.testBit(bits - 1);
        BigInteger number = negative ? raw.subtract(BigInteger.ONE.shiftLeft(bits)) : raw;
        for (Map.Entry<String, Long> label : Fields.labels(field).entrySet()) {
            if (number.equals(BigInteger.valueOf(label.getValue()))) {
                return label.getKey();
            }
        }
        return bits < Long.SIZE ? (Object) number.longValue() : number;
    }

    /** The ID that has these values, and zeros elsewhere. */
    public BigInteger write(Map<String, ?> values) {
        BigInteger id = BigInteger.ZERO;
        for (Map.Entry<String, ?> value : values.entrySet()) {
            id = id.or(splitField(value.getKey()).write(number(value.getKey(), value.getValue())));
        }
        return id;
    }

    /** A field's value as a number that is known to fit. */
    public BigInteger number(String name, Object value) {
        Field field = field(name);
        BigInteger number = toNumber(field, value);
        int bits = splitField(name).bits();
        boolean signed = field.kind() == Kind.SIGNED;
        if (signed ? number.bitLength() >= bits : (number.signum() < 0 || number.bitLength() > bits)) {
            BigInteger end = BigInteger.ONE.shiftLeft(signed ? bits - 1 : bits);
            throw refused(
                    field,
                    value,
                    "a number from " + (signed ? end.negate() : 0) + " to " + end.subtract(BigInteger.ONE));
        }
        return number;
    }

    private BigInteger toNumber(Field field, Object value) {
        if (value instanceof Instant instant && field.kind() == Kind.TIME) {
            return new TimeField(layout).unitsAt(instant);
        }
        String text = value instanceof Enum<?> constant ? constant.name() : value.toString();
        Long labelled = Fields.labels(field).get(text);
        if (labelled != null) {
            return BigInteger.valueOf(labelled);
        }
        if (!text.matches("-?\\d{1,60}")) {
            throw refused(
                    field,
                    value,
                    Fields.labels(field).isEmpty()
                            ? "a whole number"
                            : "one of " + Fields.labels(field).keySet());
        }
        return new BigInteger(text);
    }

    /** The first piece of the field that has this name. */
    public Field field(String name) {
        return splitField(name).pieces().get(0).field();
    }

    private SplitField splitField(String name) {
        SplitField splitField = splitFields.get(name);
        if (splitField == null) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_BY_FORMAT, "There is no field '" + name + "' among " + splitFields.keySet());
        }
        return splitField;
    }

    private static FlakeException refused(Field field, Object value, String expected) {
        return new FlakeException(
                ErrorCode.VALUE_OUT_OF_RANGE,
                "The field '" + field.name() + "' takes " + expected + ", not '" + value + "'");
    }
}
