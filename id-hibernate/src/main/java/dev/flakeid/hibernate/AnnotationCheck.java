package dev.flakeid.hibernate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.annotations.ValueGenerationType;
import org.hibernate.boot.Metadata;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.Value;
import org.hibernate.type.CustomType;

/** Finds our annotations where Hibernate ignored them, which it does without a word. */
final class AnnotationCheck {
    private AnnotationCheck() {}

    static void run(Metadata metadata) {
        for (PersistentClass entity : metadata.getEntityBindings()) {
            if (!entity.hasPojoRepresentation()) {
                continue;
            }
            Class<?> type = entity.getMappedClass();
            if (entity.getIdentifierProperty() != null) {
                check(type, entity.getIdentifierProperty(), true);
            } else if (entity.getIdentifier() instanceof Component key) {
                key.getProperties().forEach(part -> check(type, part, true));
            }
            entity.getProperties().stream()
                    .filter(property -> !property.isSynthetic())
                    .forEach(property -> check(type, property, false));
        }
    }

    private static void check(Class<?> owner, Property property, boolean key) {
        Value value = property.getValue() instanceof Collection elements ? elements.getElement() : property.getValue();
        for (Annotation annotation : annotationsOf(owner, property.getName())) {
            if (IdOptions.from(annotation) == null) {
                continue;
            }
            boolean typed = value.getType() instanceof CustomType<?> && IdJdbcType.of(value.getType()) != null;
            Class<? extends Annotation> trigger = key ? IdGeneratorType.class : ValueGenerationType.class;
            boolean generates = IdOptions.find(annotation, FlakeId.class) != null;
            if (!typed || (generates && !annotation.annotationType().isAnnotationPresent(trigger))) {
                throw notApplied(owner, property.getName(), annotation);
            }
        }
        if (value instanceof Component parts && !parts.isDynamic() && parts.getComponentClassName() != null) {
            parts.getProperties().forEach(part -> check(parts.getComponentClass(), part, key));
        }
    }

    static FlakeException notApplied(Class<?> owner, String attribute, Annotation annotation) {
        Class<? extends Annotation> type = annotation.annotationType();
        String fix;
        if (type == FlakeId.class || type == FlakeColumn.class) {
            fix = "It works on a basic attribute without a converter: not on an association, an @Embeddable, or beside"
                    + " another @Type. Turn off an auto-applied converter with @Convert(disableConversion = true)";
        } else if (type.isAnnotationPresent(FlakeColumn.class)) {
            fix = "Hibernate reads meta-annotations one level deep, so also give it @Type(FlakeIdType.class)";
        } else {
            fix = "Hibernate reads meta-annotations one level deep, so give it @FlakeId, @Type(FlakeIdType.class), and"
                    + " @IdGeneratorType(FlakeIdGenerator.class) for keys or"
                    + " @ValueGenerationType(generatedBy = FlakeIdGenerator.class) for other attributes";
        }
        return new FlakeException(
                ErrorCode.INVALID_MAPPING,
                "Hibernate cannot apply @%s to %s.%s. %s"
                        .formatted(type.getSimpleName(), owner.getName(), attribute, fix));
    }

    /** Whether a member is an attribute's field, getter or record accessor. */
    static boolean isMemberOf(Member member, String attribute) {
        return member.getName().equals(attribute)
                || (member instanceof Method && member.getName().equalsIgnoreCase("get" + attribute));
    }

    private static List<Annotation> annotationsOf(Class<?> owner, String attribute) {
        return Stream.<Class<?>>iterate(owner, type -> type != null, Class::getSuperclass)
                .flatMap(type -> Stream.<Member>concat(
                        Arrays.stream(type.getDeclaredFields()), Arrays.stream(type.getDeclaredMethods())))
                .filter(member -> isMemberOf(member, attribute))
                .flatMap(member -> Arrays.stream(((AnnotatedElement) member).getAnnotations()))
                .toList();
    }
}
