package dev.flakeid.hibernate.internal.search;

import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.TypeId;
import dev.flakeid.hibernate.internal.mapping.AttributeType;
import dev.flakeid.internal.format.IdForms;
import dev.flakeid.spi.TypedId;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The texts of a value type or typed ID in an index. They are stored, so they depend on the class alone, and not on any
 * attribute's format or column.
 */
final class IndexedText<T> {
    private final Class<T> type;
    private final @Nullable TypedId<Object> record;
    private final Class<?> valueType;

    /** Null for a {@code String} or a {@code UUID}, which is indexed as it prints. */
    private final @Nullable IdForms<?> usual;

    private final @Nullable IdForms<?> sortable;

    IndexedText(Class<T> type) {
        AttributeType attribute = AttributeType.of(type.getName(), type);
        this.type = type;
        this.record = attribute.record();
        this.valueType = attribute.value();
        IdFormat<?> format = Formats.all().stream()
                .filter(known -> known.name().equals(attribute.defaultFormat()))
                .findFirst()
                .orElseThrow();
        // A TypeID's bytes lack its prefix, and its text sorts already.
        boolean asPrinted = valueType == String.class || valueType == UUID.class || valueType == TypeId.class;
        this.usual = asPrinted ? null : new IdForms<>(format, false);
        this.sortable = asPrinted ? null : new IdForms<>(format.forTextColumn(), false);
    }

    String usual(T id) {
        return print(id, usual);
    }

    /** Has a fixed width, so that sorts and ranges follow the IDs' order. */
    String sortable(T id) {
        return print(id, sortable);
    }

    T fromUsual(String text) {
        return parse(text, usual);
    }

    T fromSortable(String text) {
        return parse(text, sortable);
    }

    private String print(T id, @Nullable IdForms<?> forms) {
        Object value = record == null ? id : record.unwrap(id);
        return forms == null ? value.toString() : (String) forms.to(String.class, forms.of(value));
    }

    private T parse(String text, @Nullable IdForms<?> forms) {
        Object value;
        if (forms != null) {
            value = forms.to(valueType, forms.of(text));
        } else if (valueType == TypeId.class) {
            value = TypeId.parse(text);
        } else {
            value = valueType == UUID.class ? UUID.fromString(text) : text;
        }
        return type.cast(record == null ? value : record.wrap(value));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IndexedText<?> text && text.type == type;
    }

    @Override
    public int hashCode() {
        return type.hashCode();
    }
}
