package dev.flakeid.internal.format;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.Layout;
import dev.flakeid.TextEncoding;
import dev.flakeid.internal.Access;
import dev.flakeid.internal.layout.Fields;
import dev.flakeid.internal.layout.NamedFields;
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
public record FormatDefinition(
        Layout layout,
        TextEncoding text,
        TextEncoding columnText,
        String prefix,
        Map<String, BigInteger> values,
        Set<FormatQuirk> quirks) {

    public static FormatDefinition of(Layout layout, TextEncoding text, FormatQuirk... quirks) {
        return new FormatDefinition(layout, text, Access.get().fixedWidth(text), "", Map.of(), Set.of(quirks));
    }

    public boolean has(FormatQuirk quirk) {
        return quirks.contains(quirk);
    }

    public FormatDefinition withText(TextEncoding encoding) {
        return new FormatDefinition(layout, encoding, Access.get().fixedWidth(encoding), prefix, values, quirks);
    }

    public FormatDefinition withColumnText(TextEncoding encoding) {
        return new FormatDefinition(layout, text, encoding, prefix, values, quirks);
    }

    public FormatDefinition withPrefix(String newPrefix) {
        return new FormatDefinition(layout, text, columnText, newPrefix, values, quirks);
    }

    /** Keeps only values that the application still gives: any other would be mixed into a worker or a count. */
    public FormatDefinition withLayout(Layout newLayout) {
        Map<String, BigInteger> kept = new TreeMap<>(values);
        kept.keySet()
                .retainAll(newLayout.fields().stream()
                        .filter(field -> Fields.isGiven(field.kind()))
                        .map(Field::name)
                        .toList());
        return new FormatDefinition(newLayout, text, columnText, prefix, kept, quirks);
    }

    public FormatDefinition adjustedTo(Layout newLayout) {
        if (has(FormatQuirk.FIXED_LAYOUT)) {
            throw new FlakeException(
                    ErrorCode.INVALID_LAYOUT,
                    "The layout " + layout + ", its epoch and its unit are fixed by the format's specification."
                            + " Declare a format of your own instead");
        }
        if (has(FormatQuirk.EPOCH_ROUNDED_TO_UNIT) && newLayout.unit().toMillis() > 0) {
            long millis = newLayout.epoch().toEpochMilli();
            long excess = Math.floorMod(millis, newLayout.unit().toMillis());
            return withLayout(newLayout.withEpoch(Instant.ofEpochMilli(millis - excess)));
        }
        return withLayout(newLayout);
    }

    public FormatDefinition withValue(String field, Object value) {
        requireGiven(field);
        Map<String, BigInteger> changed = new TreeMap<>(values);
        changed.put(field, new NamedFields(layout).number(field, value));
        return new FormatDefinition(layout, text, columnText, prefix, changed, quirks);
    }

    public <E extends Enum<E>> FormatDefinition withEnum(String field, Map<E, Integer> numbers) {
        requireGiven(field);
        Map<String, Long> labels = new LinkedHashMap<>();
        new TreeMap<>(numbers).forEach((constant, number) -> labels.put(constant.name(), number.longValue()));
        return withLayout(Access.get().withLabels(layout, field, labels));
    }

    private void requireGiven(String field) {
        Kind kind = new NamedFields(layout).field(field).kind();
        if (!Fields.isGiven(kind)) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_BY_FORMAT,
                    "The field '" + field + "' is a " + Fields.keyword(kind) + ", which the application does not give");
        }
    }
}
