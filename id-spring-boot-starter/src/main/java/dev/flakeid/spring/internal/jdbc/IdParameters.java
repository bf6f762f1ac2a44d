package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.IdValue;
import dev.flakeid.spi.TypedId;
import java.lang.reflect.Array;
import java.sql.Connection;
import java.sql.JDBCType;
import java.sql.SQLData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.SqlTypeValue;
import org.springframework.jdbc.support.SqlValue;

/**
 * Converts a statement's parameter that is an ID, or an array of them. A record with the shape of a typed ID stands for its
 * value even where no entity maps it, as in a test slice.
 */
final class IdParameters {
    private static final Set<Integer> TEXT_TYPES =
            Set.of(Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR);

    /** Spring or the driver knows how to bind a record that is one of these. */
    private static final List<Class<?>> SELF_BINDING =
            List.of(SqlValue.class, SqlTypeValue.class, SQLData.class, CharSequence.class, Iterable.class);

    private final IdColumns columns;
    private final Map<Class<?>, Optional<TypedId<Object>>> records = new ConcurrentHashMap<>();

    IdParameters(IdColumns columns) {
        this.columns = columns;
    }

    boolean holdsId(@Nullable Object value) {
        if (value instanceof Object[] values) {
            return isId(values.getClass().getComponentType())
                    || Stream.of(values).anyMatch(this::holdsId);
        }
        return value != null && isId(value.getClass());
    }

    private boolean isId(Class<?> type) {
        return columns.isId(type) || recordOf(type).isPresent();
    }

    @SuppressWarnings("unchecked")
    private Optional<TypedId<Object>> recordOf(Class<?> type) {
        return records.computeIfAbsent(
                type,
                key -> SELF_BINDING.stream().anyMatch(known -> known.isAssignableFrom(type))
                        ? Optional.empty()
                        : TypedId.of((Class<Object>) type));
    }

    /** Returns what the driver is to bind. */
    Object toColumn(Object value, Connection connection) throws SQLException {
        if (value instanceof Object[] values) {
            return toArray(values, connection);
        }
        return columns.isId(value.getClass())
                ? columns.toColumn(value, connection)
                : recordOf(value.getClass()).map(id -> id.unwrap(value)).orElse(value);
    }

    /** PostgreSQL's driver takes the SQL type from the array's class, so that must be exact, also for an empty one. */
    private Object[] toArray(Object[] values, Connection connection) throws SQLException {
        @Nullable Object[] stored = new Object[values.length];
        for (int i = 0; i < values.length; i++) {
            stored[i] = values[i] == null ? null : toColumn(values[i], connection);
        }
        List<Class<?>> classes = Arrays.stream(stored)
                .filter(Objects::nonNull)
                .<Class<?>>map(Object::getClass)
                .distinct()
                .toList();
        Class<?> element = switch (classes.size()) {
            case 0 -> columnClass(values.getClass().getComponentType(), connection);
            case 1 -> classes.get(0);
            default -> Object.class;
        };
        Object[] array = (Object[]) Array.newInstance(element, stored.length);
        System.arraycopy(stored, 0, array, 0, stored.length);
        return array;
    }

    private Class<?> columnClass(Class<?> type, Connection connection) throws SQLException {
        if (columns.isId(type)) {
            return columns.columnClass(type, connection);
        }
        Class<?> value = recordOf(type).<Class<?>>map(TypedId::valueType).orElse(type);
        return value == long.class ? Long.class : value;
    }

    /** Whether this is a type of text, as a constant of {@link Types} or of {@link JDBCType}. */
    static boolean isText(Object sqlType) {
        Object code = sqlType instanceof JDBCType named ? named.getVendorTypeNumber() : sqlType;
        return code instanceof Integer number && TEXT_TYPES.contains(number);
    }

    /**
     * Returns the text of an ID, and any other value as it is. Spring would call {@code toString()}, which is right unless it
     * is the one that the compiler gives a record.
     */
    @Nullable
    Object toText(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        TypedId<Object> record = recordOf(value.getClass()).orElse(null);
        if (record == null) {
            return value instanceof IdValue ? value.toString() : value;
        }
        String text = value.toString();
        return text.startsWith(value.getClass().getSimpleName() + "[value=")
                ? columns.textInColumn(value)
                        .orElseGet(() -> record.unwrap(value).toString())
                : text;
    }
}
