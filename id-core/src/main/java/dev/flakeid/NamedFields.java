package dev.flakeid;

import dev.flakeid.Field.Kind;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Takes an ID's number apart into its fields by name, and puts it together again. */
final class NamedFields {
    private final Layout layout;
    private final Map<String, Slot> slots = new LinkedHashMap<>();

    NamedFields(Layout layout) {
        this.layout = layout;
        Map<String, List<Field>> byName = layout.fields().stream()
                .collect(Collectors.groupingBy(Field::name, LinkedHashMap::new, Collectors.toList()));
        byName.forEach((name, fields) -> slots.put(name, new Slot(fields)));
    }

    /** The ID that has its constants set, and zeros elsewhere. */
    BigInteger constants() {
        return layout.fields().stream()
                .filter(field -> field.kind() == Kind.CONSTANT)
                .map(field -> BigInteger.valueOf(field.argument).shiftLeft(field.shift()))
                .reduce(BigInteger.ZERO, BigInteger::or);
    }

    Map<String, Object> read(BigInteger id) {
        Map<String, Object> values = new LinkedHashMap<>();
        slots.forEach((name, slot) -> values.put(name, present(field(name), slot.bits(), slot.read(id))));
        return Collections.unmodifiableMap(values);
    }

    private static Object present(Field field, int bits, BigInteger raw) {
        boolean negative = field.kind() == Kind.SIGNED && raw.testBit(bits - 1);
        BigInteger number = negative ? raw.subtract(BigInteger.ONE.shiftLeft(bits)) : raw;
        for (Map.Entry<String, Long> label : field.labels.entrySet()) {
            if (number.equals(BigInteger.valueOf(label.getValue()))) {
                return label.getKey();
            }
        }
        return bits < Long.SIZE ? (Object) number.longValue() : number;
    }

    /** The ID that has these values, and zeros elsewhere. */
    BigInteger write(Map<String, ?> values) {
        BigInteger id = BigInteger.ZERO;
        for (Map.Entry<String, ?> value : values.entrySet()) {
            id = id.or(slot(value.getKey()).write(number(value.getKey(), value.getValue())));
        }
        return id;
    }

    /** A field's value as a number that is known to fit. */
    BigInteger number(String name, Object value) {
        Field field = field(name);
        BigInteger number = toNumber(field, value);
        int bits = slot(name).bits();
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
        Long labelled = field.labels.get(text);
        if (labelled != null) {
            return BigInteger.valueOf(labelled);
        }
        if (!text.matches("-?\\d{1,60}")) {
            throw refused(field, value, field.labels.isEmpty() ? "a whole number" : "one of " + field.labels.keySet());
        }
        return new BigInteger(text);
    }

    /** The first piece of the field that has this name. */
    Field field(String name) {
        return slot(name).pieces().get(0).field();
    }

    private Slot slot(String name) {
        Slot slot = slots.get(name);
        if (slot == null) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_BY_FORMAT, "There is no field '" + name + "' among " + slots.keySet());
        }
        return slot;
    }

    private static FlakeException refused(Field field, Object value, String expected) {
        return new FlakeException(
                ErrorCode.VALUE_OUT_OF_RANGE,
                "The field '" + field.name() + "' takes " + expected + ", not '" + value + "'");
    }
}
