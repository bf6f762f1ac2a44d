package dev.flakeid.hibernate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import jakarta.persistence.EntityManagerFactory;
import java.time.Instant;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.metamodel.mapping.BasicValuedModelPart;
import org.hibernate.metamodel.mapping.ModelPart;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.type.Type;

/**
 * The column of one ID attribute. It gives the bounds of a time range in the attribute's own type, and the values that
 * native SQL and plain JDBC need. Immutable and thread-safe.
 *
 * <pre>
 * IdColumn&lt;String&gt; ids = IdColumn.of(factory, Post.class, "id", String.class);
 * entityManager.createQuery("from Post where id &gt;= ?1 and id &lt; ?2", Post.class)
 *         .setParameter(1, ids.lowest(monday))
 *         .setParameter(2, ids.lowest(tuesday));
 * </pre>
 *
 * @param <T> the attribute's type
 */
public final class IdColumn<T> {
    private final IdJdbcType column;
    private final Class<T> type;

    private IdColumn(IdJdbcType column, Class<T> type) {
        this.column = column;
        this.type = type;
    }

    /**
     * Returns the column of an entity's attribute.
     *
     * @param attribute its name, or a path such as {@code id.serial} into an embeddable
     * @param type the attribute's type; {@code Long.class} for a {@code long}
     * @throws FlakeException {@code INVALID_MAPPING} if the attribute does not hold IDs of that type
     * @throws org.hibernate.UnknownEntityTypeException if the class is no entity of this factory
     */
    public static <T> IdColumn<T> of(EntityManagerFactory factory, Class<?> entity, String attribute, Class<T> type) {
        EntityPersister persister = factory.unwrap(SessionFactoryImplementor.class)
                .getMappingMetamodel()
                .getEntityDescriptor(entity);
        ModelPart part = persister.findByPath(attribute);
        IdJdbcType column = part instanceof BasicValuedModelPart basic && basic.getJdbcMapping() instanceof Type found
                ? IdJdbcType.of(found)
                : null;
        if (column == null || column.mapping().type() != type) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "%s.%s is not a %s with @FlakeId or @FlakeColumn"
                            .formatted(entity.getName(), attribute, type.getSimpleName()));
        }
        return new IdColumn<>(column, type);
    }

    /** Returns the format of the column's IDs. */
    public IdFormat<?> format() {
        return column.mapping().format();
    }

    /**
     * Returns the lowest ID of the time unit that holds this instant.
     *
     * @throws FlakeException {@code UNSUPPORTED_BY_FORMAT} if the format does not sort by time, {@code EPOCH_IN_FUTURE}
     *     if the instant is before its epoch, or {@code TIME_EXHAUSTED} if it is after its last instant
     * @throws InvalidIdException {@code VALUE_OUT_OF_RANGE} if the attribute is a {@code long}, and the bound too large
     */
    public T lowest(Instant instant) {
        return type.cast(column.mapping().of(format().lowest(instant)));
    }

    /**
     * Returns the highest ID of the time unit that holds this instant.
     *
     * @throws FlakeException {@code UNSUPPORTED_BY_FORMAT} if the format does not sort by time, {@code EPOCH_IN_FUTURE}
     *     if the instant is before its epoch, or {@code TIME_EXHAUSTED} if it is after its last instant
     * @throws InvalidIdException {@code VALUE_OUT_OF_RANGE} if the attribute is a {@code long}, and the bound too large
     */
    public T highest(Instant instant) {
        return type.cast(column.mapping().of(format().highest(instant)));
    }

    /**
     * Returns what the column holds for an ID: a {@code Long}, {@code BigDecimal}, {@code UUID}, bytes or text. While
     * an online migration to {@code uuid} is pending, a compat ID comes as the driver's own object, for native queries
     * and JDBC's {@code setObject}.
     *
     * @throws InvalidIdException if the value is no ID of the column's format, or the column cannot hold it
     */
    public Object toColumn(T id) {
        return column.driverValue(id);
    }

    /**
     * Returns the ID of a value that was read from the column.
     *
     * @throws InvalidIdException if the value is no ID of the column's format, or the attribute cannot hold it
     */
    public T fromColumn(Object stored) {
        return type.cast(column.mapping().fromColumn(stored));
    }
}
