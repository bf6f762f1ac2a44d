package dev.flakeid.hibernate.internal.mapping;

import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.TextEncoding;
import dev.flakeid.TypeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.internal.format.IdForms;
import dev.flakeid.spi.TypedId;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One attribute's type, format and column, and the conversions between them. */
public final class IdMapping {
    private final String attribute;
    private final Class<?> type;
    private final @Nullable TypedId<Object> record;
    private final Class<?> valueType;
    private final IdFormat<?> format;
    private final Storage storage;
    private final IdForms<?> values;
    private final IdForms<?> columnText;

    public IdMapping(String attribute, AttributeType type, IdFormat<?> format, Storage storage, boolean compat) {
        this.attribute = attribute;
        this.type = type.declared();
        this.record = type.record();
        this.valueType = type.value();
        this.format = format;
        this.storage = storage;
        this.values = new IdForms<>(format, compat);
        this.columnText = new IdForms<>(format.forTextColumn(), false);
    }

    /** The attribute's name, for messages. */
    public String attribute() {
        return attribute;
    }

    /** The attribute's class, boxed. */
    public Class<?> type() {
        return type;
    }

    /** Whether Hibernate has a type of its own for the attribute's class. */
    public boolean hasJdkType() {
        return AttributeType.JDK_TYPES.contains(type);
    }

    public IdFormat<?> format() {
        return format;
    }

    /** Never {@code AUTO}. */
    public Storage storage() {
        return storage;
    }

    public boolean compat() {
        return values.compat();
    }

    /** Whether the column is a number. */
    public boolean isNumber() {
        return storage == Storage.BIGINT || storage == Storage.NUMERIC;
    }

    /** Whether Hibernate's own type for {@code long} would do just the same. */
    public boolean isPlainLong() {
        return type == Long.class && storage == Storage.BIGINT;
    }

    /** Whether each value has the same column value under both mappings. */
    public boolean storesAs(IdMapping other) {
        boolean formatMatters = storage == Storage.TEXT || valueType == TypeId.class || valueType == String.class;
        return storage == other.storage && (!formatMatters || format.equals(other.format));
    }

    /** Whether the database's own text of a stored ID is the text that the application knows it by. */
    public boolean readsAsItsText() {
        Optional<TextEncoding> text = format.textEncoding();
        return switch (storage) {
            case TEXT, AUTO -> format.forTextColumn().equals(format);
            case BIGINT, NUMERIC -> type == Long.class || text.equals(Optional.of(TextEncoding.DECIMAL));
            case UUID -> type == UUID.class || (!compat() && text.equals(Optional.of(TextEncoding.UUID)));
            case BINARY -> false;
        };
    }

    public Class<?> columnClass() {
        return switch (storage) {
            case BIGINT -> Long.class;
            case NUMERIC -> BigDecimal.class;
            case UUID -> UUID.class;
            case BINARY -> byte[].class;
            case TEXT, AUTO -> String.class;
        };
    }

    /** The column's characters, digits or bytes. */
    public int columnSize() {
        if (storage == Storage.TEXT) {
            // A TypeID may have any prefix, but a column has only its format's.
            return format.type() == TypeId.class
                    ? ((String) columnText.to(String.class, new byte[16])).length()
                    : columnText.format().maxTextLength();
        }
        if (isNumber()) {
            int bits = format.layout().orElseThrow().bits();
            return BigInteger.ONE.shiftLeft(bits).toString().length();
        }
        return format.bits() / Byte.SIZE;
    }

    public Object toColumn(Object id) {
        Object value = unwrap(id);
        if (storage == Storage.BIGINT && value instanceof Long) {
            return value;
        }
        return (storage == Storage.TEXT ? columnText : values).to(columnClass(), values.of(value));
    }

    /** Takes whatever a driver returns, not only this mapping's own column class. */
    public Object fromColumn(Object stored) {
        if (stored instanceof String text) {
            // A char(n) column may be wider than its text, and some drivers return a UUID as text.
            return storage == Storage.UUID && text.length() == 36
                    ? of(UUID.fromString(text))
                    : fromBytes(columnText.of(text.stripTrailing()));
        }
        boolean integer = stored instanceof Long || stored instanceof Integer || stored instanceof Short;
        return integer && storage == Storage.BIGINT && valueType == Long.class
                ? wrap(((Number) stored).longValue())
                : of(stored);
    }

    /** Returns an ID in any of its Java forms as the attribute holds it. */
    public Object of(Object value) {
        return fromBytes(values.of(value));
    }

    public Object next(Flakes flakes) {
        IdGenerator<?> generator = flakes.generator(format);
        if (storage == Storage.BIGINT || valueType == Long.class) {
            return fromColumn(generator.nextLong());
        }
        Object id = generator.next();
        return id.getClass() == valueType ? wrap(id) : of(id);
    }

    /** Text may have several spellings. This is the one that is read back. */
    public Object canonical(Object id) {
        return valueType == String.class ? of(unwrap(id)) : id;
    }

    public String print(Object id) {
        return (String) values.to(String.class, values.of(unwrap(id)));
    }

    public int compare(Object one, Object other) {
        if (unwrap(one) instanceof Long first && unwrap(other) instanceof Long second) {
            return first.compareTo(second);
        }
        return Arrays.compareUnsigned(values.of(unwrap(one)), values.of(unwrap(other)));
    }

    public int hash(Object id) {
        return id instanceof String || id instanceof byte[] ? Arrays.hashCode(values.of(id)) : id.hashCode();
    }

    public Serializable toCache(Object id) {
        Object value = unwrap(canonical(id));
        return value instanceof byte[] bytes ? bytes.clone() : (Serializable) value;
    }

    public Object fromCache(Serializable cached) {
        return cached instanceof byte[] bytes ? bytes.clone() : wrap(cached);
    }

    private Object fromBytes(byte[] bytes) {
        return wrap(values.to(valueType, bytes));
    }

    private Object wrap(Object value) {
        return record == null ? value : record.wrap(value);
    }

    private Object unwrap(Object id) {
        return record != null && type.isInstance(id) ? record.unwrap(id) : id;
    }

    @Override
    public String toString() {
        return "%s (%s in %s)".formatted(attribute, format, storage.name().toLowerCase(Locale.ROOT));
    }
}
