package dev.flakeid.hibernate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.InvalidIdException;
import dev.flakeid.hibernate.internal.boot.FlakesService;
import dev.flakeid.hibernate.internal.boot.IdSource;
import dev.flakeid.hibernate.internal.check.AnnotationCheck;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.generator.AnnotationBasedGenerator;
import org.hibernate.generator.BeforeExecutionGenerator;
import org.hibernate.generator.EventType;
import org.hibernate.generator.EventTypeSets;
import org.hibernate.generator.GeneratorCreationContext;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.jspecify.annotations.Nullable;

/**
 * The generator behind {@link FlakeId}. Name it only in an annotation of your own, as Hibernate looks for its
 * meta-annotations just one level deep:
 *
 * <pre>
 * &#64;FlakeId(format = "ulid")
 * &#64;IdGeneratorType(FlakeIdGenerator.class)
 * &#64;Type(FlakeIdType.class)
 * &#64;Retention(RUNTIME)
 * &#64;interface OrderKey {}
 * </pre>
 */
public final class FlakeIdGenerator implements BeforeExecutionGenerator, AnnotationBasedGenerator<Annotation> {
    private static final long serialVersionUID = 1L;

    private transient @Nullable IdSource source;
    private boolean allowAssigned;
    private boolean primitive;

    /** Creates a generator that Hibernate then initialises for one attribute. */
    public FlakeIdGenerator() {}

    /**
     * Ties this generator to its attribute.
     *
     * @throws FlakeException {@code INVALID_MAPPING} if the attribute is not a single column of {@link FlakeIdType}
     */
    @Override
    @SuppressWarnings("removal") // The only form that Hibernate 6.6 and 7.2 call.
    public void initialize(Annotation annotation, Member member, GeneratorCreationContext context) {
        Property attribute = attribute(member, context);
        IdOptions options = IdOptions.from(annotation);
        IdJdbcType type = IdJdbcType.of(attribute.getType());
        if (options == null || type == null) {
            throw AnnotationCheck.notApplied(member.getDeclaringClass(), attribute.getName(), annotation);
        }
        allowAssigned = options.allowAssigned();
        primitive = (member instanceof Field field ? field.getType() : ((Method) member).getReturnType()).isPrimitive();
        FlakesService service = FlakesService.of(context.getServiceRegistry());
        source = options.compat()
                ? service.compatSource(
                        type.mapping(), MappedColumn.of(attribute.getValue(), context.getPersistentClass(), type))
                : service.source(type.mapping());
    }

    /** For a part of a composite key, Hibernate 6 names the whole key, or nothing. */
    private static Property attribute(Member member, GeneratorCreationContext context) {
        List<Property> candidates = new ArrayList<>();
        if (context.getProperty() != null) {
            candidates.add(context.getProperty());
        }
        PersistentClass entity = context.getPersistentClass();
        if (entity != null && entity.getIdentifier() instanceof Component key) {
            candidates.addAll(key.getProperties());
        }
        return candidates.stream()
                .filter(property -> !property.isComposite() && MappedAttribute.isMemberOf(member, property.getName()))
                .findFirst()
                .orElseThrow(() -> new FlakeException(
                        ErrorCode.INVALID_MAPPING,
                        "%s.%s has @FlakeId, but is not a single column. In a composite key, annotate the part"
                                .formatted(member.getDeclaringClass().getName(), member.getName())));
    }

    /**
     * Returns a new ID, or the assigned one where {@link FlakeId#allowAssigned} permits it.
     *
     * @throws FlakeException if no unique ID can be issued, or with {@code MIGRATION_REQUIRED} if the column of a
     *     compat key is not ready for its IDs
     * @throws InvalidIdException if assigned text is no ID of the format
     */
    @Override
    public Object generate(
            SharedSessionContractImplementor session,
            @Nullable Object owner,
            @Nullable Object currentValue,
            EventType eventType) {
        // A primitive cannot be null, so zero stands for no ID there.
        boolean assigned = allowAssigned && !(primitive && Long.valueOf(0).equals(currentValue));
        return Objects.requireNonNull(source).next(session, assigned ? currentValue : null);
    }

    @Override
    public EnumSet<EventType> getEventTypes() {
        return EventTypeSets.INSERT_ONLY;
    }

    @Override
    public boolean allowAssignedIdentifiers() {
        return allowAssigned;
    }
}
