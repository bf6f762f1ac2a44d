package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import java.lang.System.Logger.Level;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.CollectionFactory;
import org.springframework.data.jdbc.core.mapping.JdbcMappingContext;
import org.springframework.data.mapping.PersistentPropertyAccessor;
import org.springframework.data.relational.core.mapping.RelationalPersistentEntity;
import org.springframework.data.relational.core.mapping.RelationalPersistentProperty;
import org.springframework.data.relational.core.mapping.event.BeforeConvertCallback;
import org.springframework.util.function.SingletonSupplier;

/** Fills each empty {@code @FlakeId} of an aggregate that Spring Data JDBC is about to save. */
public final class IdGeneratingCallback implements BeforeConvertCallback<Object>, SmartInitializingSingleton {
    private static final System.Logger LOG = System.getLogger(IdGeneratingCallback.class.getName());

    private final Flakes flakes;
    private final Supplier<List<JdbcMappingContext>> contexts;
    private final Map<RelationalPersistentProperty, Optional<IdMapping>> generated = new ConcurrentHashMap<>();

    public IdGeneratingCallback(Flakes flakes, BeanFactory beans) {
        this.flakes = flakes;
        this.contexts = SingletonSupplier.of(
                () -> beans.getBeanProvider(JdbcMappingContext.class).stream().toList())::obtain;
    }

    /** Finds mistakes, and takes leases, at start-up. */
    @Override
    public void afterSingletonsInstantiated() {
        for (JdbcMappingContext context : contexts.get()) {
            for (RelationalPersistentEntity<?> entity : context.getPersistentEntities()) {
                entity.forEach(property -> generatorOf(property).ifPresent(id -> flakes.generator(id.format())));
            }
        }
    }

    @Override
    public Object onBeforeConvert(Object aggregate) {
        return contexts.get().stream()
                .filter(context -> context.hasPersistentEntityFor(aggregate.getClass()))
                .findFirst()
                .map(context -> withIds(aggregate, context))
                .orElse(aggregate);
    }

    /** Returns the same instance, unless it is immutable and had to be copied. */
    @SuppressWarnings("ReferenceEquality") // An entity's equals may ignore what was filled in.
    private Object withIds(Object instance, JdbcMappingContext context) {
        RelationalPersistentEntity<?> entity = context.getRequiredPersistentEntity(instance.getClass());
        PersistentPropertyAccessor<Object> accessor = entity.getPropertyAccessor(instance);
        for (RelationalPersistentProperty property : entity) {
            IdMapping mapping = generatorOf(property).orElse(null);
            Object value = mapping != null || property.isEntity() ? accessor.getProperty(property) : null;
            if (mapping != null && (value == null || (property.getType() == long.class && value.equals(0L)))) {
                accessor.setProperty(property, mapping.next(flakes));
            } else if (mapping == null && value != null) {
                Object filled = withIdsInEach(value, context);
                if (filled != value) {
                    accessor.setProperty(property, filled);
                }
            }
        }
        return accessor.getBean();
    }

    /** A collection is replaced only if one of its entities was, since the property may be final. */
    @SuppressWarnings("ReferenceEquality")
    private Object withIdsInEach(Object value, JdbcMappingContext context) {
        boolean copied = false;
        if (value instanceof Collection<?> children) {
            Collection<Object> filled = CollectionFactory.createApproximateCollection(children, children.size());
            for (Object child : children) {
                Object withIds = withIds(child, context);
                copied |= withIds != child;
                filled.add(withIds);
            }
            return copied ? filled : value;
        } else if (value instanceof Map<?, ?> children) {
            Map<Object, Object> filled = new LinkedHashMap<>();
            for (Map.Entry<?, ?> child : children.entrySet()) {
                Object withIds = withIds(child.getValue(), context);
                copied |= withIds != child.getValue();
                filled.put(child.getKey(), withIds);
            }
            return copied ? filled : value;
        }
        return withIds(value, context);
    }

    private Optional<IdMapping> generatorOf(RelationalPersistentProperty property) {
        return generated.computeIfAbsent(property, key -> Optional.ofNullable(read(property)));
    }

    private @Nullable IdMapping read(RelationalPersistentProperty property) {
        Field field = property.getField();
        IdOptions options = field == null ? null : IdAttribute.optionsOf(field);
        if (field == null || options == null || !IdAttribute.isGenerated(field)) {
            return null;
        }
        String name = IdAttribute.nameOf(field);
        if (options.compat()) {
            LOG.log(
                    Level.WARNING,
                    name + " has compat = true, which needs Hibernate. Spring Data JDBC leaves its values"
                            + " to the database. Remove compat once the key is migrated");
            return null;
        }
        IdMapping mapping = new IdAttribute(name, property.getType(), options).mapping(flakes, true);
        if (property.isEntity()) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    name
                            + " has @FlakeId, but Spring Data JDBC takes its type for an entity. Put @Table on the aggregate's"
                            + " root, or declare converters for that type");
        }
        if (mapping.hasJdkType() && options.storage() != Storage.AUTO && mapping.columnClass() != mapping.type()) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "%s has the storage %s, but Spring Data JDBC stores a %s as it is. Use a value type or a typed ID"
                            .formatted(name, options.storage(), mapping.type().getSimpleName()));
        }
        return mapping;
    }
}
