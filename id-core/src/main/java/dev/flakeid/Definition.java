package dev.flakeid;

import dev.flakeid.Field.Kind;
import java.math.BigInteger;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Everything that declares a format with bit fields, but for its name and Java type.
 *
 * @param columnText the text of a text column
 * @param values what generators put in the fields that the application gives
 */
record Definition(
        Layout layout,
        TextEncoding text,
        TextEncoding columnText,
        String prefix,
        Map<String, BigInteger> values,
        Set<Trait> traits) {

    static Definition of(Layout layout, TextEncoding text, Trait... traits) {
        return new Definition(layout, text, text.fixedWidth(), "", Map.of(), Set.of(traits));
    }

    boolean has(Trait trait) {
        return traits.contains(trait);
    }

    Definition withText(TextEncoding encoding) {
        return new Definition(layout, encoding, encoding.fixedWidth(), prefix, values, traits);
    }

    Definition withColumnText(TextEncoding encoding) {
        return new Definition(layout, text, encoding, prefix, values, traits);
    }

    Definition withPrefix(String newPrefix) {
        return new Definition(layout, text, columnText, newPrefix, values, traits);
    }

    /** Keeps only values that the application still gives: any other would be mixed into a worker or a count. */
    Definition withLayout(Layout newLayout) {
        Map<String, BigInteger> kept = new TreeMap<>(values);
        kept.keySet()
                .retainAll(newLayout.fields().stream()
                        .filter(field -> field.kind().isGiven())
                        .map(Field::name)
                        .toList());
        return new Definition(newLayout, text, columnText, prefix, kept, traits);
    }

    Definition adjustedTo(Layout newLayout) {
        if (has(Trait.FIXED_LAYOUT)) {
            throw new FlakeException(
                    ErrorCode.INVALID_LAYOUT,
                    "The layout " + layout + ", its epoch and its unit are fixed by the format's specification."
                            + " Declare a format of your own instead");
        }
        if (has(Trait.EPOCH_ROUNDED_TO_UNIT) && newLayout.unit().toMillis() > 0) {
            long millis = newLayout.epoch().toEpochMilli();
            long excess = Math.floorMod(millis, newLayout.unit().toMillis());
            return withLayout(newLayout.withEpoch(Instant.ofEpochMilli(millis - excess)));
        }
        return withLayout(newLayout);
    }

    Definition withValue(String field, Object value) {
        requireGiven(field);
        Map<String, BigInteger> changed = new TreeMap<>(values);
        changed.put(field, new NamedFields(layout).number(field, value));
        return new Definition(layout, text, columnText, prefix, changed, traits);
    }

    <E extends Enum<E>> Definition withEnum(String field, Map<E, Integer> numbers) {
        requireGiven(field);
        Map<String, Long> labels = new LinkedHashMap<>();
        new TreeMap<>(numbers).forEach((constant, number) -> labels.put(constant.name(), number.longValue()));
        return withLayout(layout.withLabels(field, labels));
    }

    private void requireGiven(String field) {
        Kind kind = new NamedFields(layout).field(field).kind();
        if (!kind.isGiven()) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_BY_FORMAT,
                    "The field '" + field + "' is a " + kind.keyword() + ", which the application does not give");
        }
    }
}
