package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdValue;
import dev.flakeid.InvalidIdException;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.spi.TypedId;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.context.ApplicationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * Converts an ID to and from the value of its column where only its Java type is known. It goes by how the entities store
 * that type, and refuses to choose where they differ.
 */
final class IdColumns {
    private static final System.Logger LOG = System.getLogger(IdColumns.class.getName());
    private static final Set<String> PLAIN_UUID_DATABASES = Set.of("PostgreSQL", "H2");

    /** Any short run of digits would pass for the text of an old integer ID. */
    private static final int SHORTEST_TEXT = 16;

    private record Use(Class<?> type, boolean plainUuid) {}

    private final Supplier<Flakes> flakes;
    private final Supplier<Map<Class<?>, List<IdAttribute>>> attributes;
    private final Map<Class<?>, Boolean> idTypes = new ConcurrentHashMap<>();
    private final Map<Use, List<IdMapping>> mappings = new ConcurrentHashMap<>();
    private final Set<Class<?>> warned = ConcurrentHashMap.newKeySet();

    IdColumns(ApplicationContext context) {
        this.flakes = SingletonSupplier.of(() -> context.getBean(Flakes.class))::obtain;
        this.attributes = SingletonSupplier.of(() -> IdAttributes.in(context))::obtain;
    }

    /** Whether this is a value type, a typed ID of one, or a typed ID that an entity maps. */
    boolean isId(Class<?> type) {
        Boolean isId = idTypes.get(type);
        if (isId == null) {
            // Not in computeIfAbsent: this may create beans, which may come back here.
            isId = IdValue.class.isAssignableFrom(type)
                    || TypedId.of(type)
                            .filter(id -> IdValue.class.isAssignableFrom(id.valueType()) || isMapped(type))
                            .isPresent();
            idTypes.put(type, isId);
        }
        return isId;
    }

    boolean isMapped(Class<?> type) {
        return attributes.get().containsKey(type);
    }

    /** Returns what the driver is to bind for an ID. */
    Object toColumn(Object id, Connection connection) throws SQLException {
        boolean plainUuid = hasPlainUuid(connection);
        Object stored = agreed(id.getClass(), mappingsOf(id.getClass(), plainUuid), mapping -> mapping.toColumn(id));
        return stored instanceof UUID && !plainUuid ? stored.toString() : stored;
    }

    /** Returns the class of what {@link #toColumn} gives, for where there is no value to go by. */
    Class<?> columnClass(Class<?> type, Connection connection) throws SQLException {
        return mappingsOf(type, hasPlainUuid(connection)).get(0).columnClass();
    }

    /** Returns the column's text, which may be padded, if the entities store this type as text. */
    Optional<String> textInColumn(Object id) {
        Class<?> type = id.getClass();
        List<IdMapping> all = isMapped(type) ? mappingsOf(type, true) : List.of();
        return !all.isEmpty() && all.stream().allMatch(mapping -> mapping.storage() == Storage.TEXT)
                ? Optional.of((String) agreed(type, all, mapping -> mapping.toColumn(id)))
                : Optional.empty();
    }

    /** Returns the ID in whatever a driver has read. */
    Object fromColumn(Object stored, Class<?> type) {
        List<IdMapping> all = mappingsOf(type, true);
        List<IdMapping> fitting = all.stream()
                .filter(mapping -> mapping.columnClass().isInstance(stored))
                .toList();
        return agreed(type, fitting.isEmpty() ? all : fitting, mapping -> mapping.fromColumn(stored));
    }

    /**
     * A {@code String} or a {@code UUID} need not be an ID, so it is bound as it is. MySQL and MariaDB then compare it with a
     * binary column, find nothing, and report no error.
     */
    void warnIfStoredAsBytes(Object value, Connection connection) throws SQLException {
        Class<?> type = value.getClass();
        boolean mayBeId = value instanceof UUID || (value instanceof String text && text.length() >= SHORTEST_TEXT);
        if (!mayBeId || warned.contains(type) || !isMapped(type) || hasPlainUuid(connection)) {
            return;
        }
        for (IdMapping mapping : mappingsOf(type, false)) {
            if (mapping.storage() == Storage.BINARY && holds(mapping, value) && warned.add(type)) {
                LOG.log(
                        Level.WARNING,
                        ("A %s that may be an ID of %s is bound as it is, and will match nothing in that binary column."
                                        + " Bind the ID's bytes, or a value type such as Flake")
                                .formatted(type.getSimpleName(), mapping.attribute()));
            }
        }
    }

    private static boolean holds(IdMapping mapping, Object value) {
        try {
            return mapping.canonical(value).equals(value);
        } catch (InvalidIdException e) {
            return false;
        }
    }

    private static boolean hasPlainUuid(Connection connection) throws SQLException {
        return PLAIN_UUID_DATABASES.contains(connection.getMetaData().getDatabaseProductName());
    }

    /** Returns one mapping for each way in which the type is stored. */
    private List<IdMapping> mappingsOf(Class<?> type, boolean plainUuid) {
        Use use = new Use(type, plainUuid);
        List<IdMapping> distinct = mappings.get(use);
        if (distinct == null) {
            distinct = new ArrayList<>();
            List<IdAttribute> byDefault = List.of(IdAttribute.unannotated("a " + type.getSimpleName(), type));
            for (IdAttribute attribute : attributes.get().getOrDefault(type, byDefault)) {
                IdMapping mapping = attribute.mapping(flakes.get(), plainUuid);
                if (distinct.stream().noneMatch(mapping::storesAs)) {
                    distinct.add(mapping);
                }
            }
            mappings.put(use, distinct);
        }
        return distinct;
    }

    /** A mapping that refuses the value has no say, as when it is for TypeIDs of another prefix. */
    private static Object agreed(Class<?> type, List<IdMapping> candidates, Function<IdMapping, Object> convert) {
        Object agreed = null;
        InvalidIdException refusal = null;
        for (IdMapping mapping : candidates) {
            try {
                Object converted = convert.apply(mapping);
                if (agreed != null && !Objects.deepEquals(agreed, converted)) {
                    throw new FlakeException(
                            ErrorCode.UNSAFE_QUERY,
                            ("A %s is stored in several ways, %s, and SQL does not say which is meant. Give each its own"
                                            + " typed ID, or bind and read the column's own type")
                                    .formatted(type.getSimpleName(), candidates));
                }
                agreed = converted;
            } catch (InvalidIdException e) {
                refusal = e;
            }
        }
        if (agreed == null) {
            throw Objects.requireNonNull(refusal);
        }
        return agreed;
    }
}
