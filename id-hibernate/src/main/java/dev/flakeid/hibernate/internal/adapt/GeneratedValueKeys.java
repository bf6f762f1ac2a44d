package dev.flakeid.hibernate.internal.adapt;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.FlakeIdentifierGenerator;
import dev.flakeid.hibernate.internal.check.AnnotationCheck;
import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.TableGenerator;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.id.IdentifierGenerator;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.RootClass;
import org.hibernate.mapping.SimpleValue;
import org.hibernate.service.ServiceRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Generates the key that has a value type and only {@code @GeneratedValue}, as one that is inherited from Spring Data's
 * {@code AbstractPersistable} has. None of Hibernate's own generators can make such a value.
 */
public final class GeneratedValueKeys {
    private GeneratedValueKeys() {}

    public static void adopt(RootClass entity, ServiceRegistry registry) {
        if (!entity.hasPojoRepresentation() || !(entity.getIdentifier() instanceof BasicValue key)) {
            return;
        }
        MappedAttribute attribute =
                new MappedAttribute(entity.getMappedClass(), entity.getIdentifierProperty(), MappedAttribute.Place.KEY);
        GeneratedValue generated = attribute.annotation(GeneratedValue.class);
        if (generated == null || !namesBuiltInGenerator(generated, attribute)) {
            return;
        }
        IdJdbcType id = IdJdbcType.of(key.getType());
        if (id != null && !id.mapping().hasJdkType()) {
            if (generated.strategy() != GenerationType.AUTO
                    || !generated.generator().isEmpty()) {
                Warnings.ofMapping(("%s is a %s, which the generator that its @GeneratedValue names cannot make, so it"
                                + " gets IDs of the format %s. Replace that annotation with @FlakeId")
                        .formatted(
                                attribute,
                                id.mapping().type().getSimpleName(),
                                id.mapping().format()));
            }
            generate(entity, key, registry);
        } else if (AnnotationCheck.isSerialisedTypedId(key)) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    ("%s is a typed ID that no annotation maps, and @GeneratedValue cannot make one. Declare the key"
                                    + " with @FlakeId, or give another attribute of its type @FlakeColumn")
                            .formatted(attribute));
        }
    }

    /** An identity column is left alone, as its values are read through the key's type. */
    private static boolean namesBuiltInGenerator(GeneratedValue generated, MappedAttribute key) {
        List<Annotation> inScope = new ArrayList<>(key.annotations());
        for (Class<?> type = key.owner(); type != null; type = type.getSuperclass()) {
            inScope.addAll(List.of(type.getDeclaredAnnotations()));
            inScope.addAll(List.of(type.getPackage().getAnnotations()));
        }
        String name = generated.generator();
        return generated.strategy() != GenerationType.IDENTITY
                && inScope.stream().noneMatch(GeneratedValueKeys::isOwnGenerator)
                && (name.isEmpty() || inScope.stream().anyMatch(annotation -> name.equals(builtInName(annotation))));
    }

    private static boolean isOwnGenerator(Annotation annotation) {
        return annotation.annotationType().isAnnotationPresent(IdGeneratorType.class)
                || annotation.annotationType().getName().startsWith("org.hibernate.annotations.GenericGenerator");
    }

    private static @Nullable String builtInName(Annotation annotation) {
        if (annotation instanceof SequenceGenerator sequence) {
            return sequence.name();
        }
        return annotation instanceof TableGenerator table ? table.name() : null;
    }

    @SuppressWarnings("removal") // The form of configure that FlakeIdentifierGenerator has.
    private static void generate(RootClass entity, SimpleValue key, ServiceRegistry registry) {
        try {
            // Hibernate 6 names a key's generator by its class, and has another type of creator.
            SimpleValue.class
                    .getMethod("setIdentifierGeneratorStrategy", String.class)
                    .invoke(key, FlakeIdentifierGenerator.class.getName());
        } catch (ReflectiveOperationException sinceHibernate7) {
            key.setCustomIdGeneratorCreator(context -> {
                Properties parameters = new Properties();
                parameters.setProperty(IdentifierGenerator.ENTITY_NAME, entity.getEntityName());
                FlakeIdentifierGenerator generator = new FlakeIdentifierGenerator();
                generator.configure(key.getType(), parameters, registry);
                return generator;
            });
        }
    }
}
