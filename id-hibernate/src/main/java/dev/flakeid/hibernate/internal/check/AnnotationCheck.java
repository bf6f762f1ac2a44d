package dev.flakeid.hibernate.internal.check;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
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
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.Value;
import org.hibernate.type.CustomType;

/** Finds our annotations where Hibernate ignored them, which it does without a word, and where one is needed. */
public final class AnnotationCheck {
    private enum Place {
        KEY,
        ATTRIBUTE,
        ELEMENT
    }

    private AnnotationCheck() {}

    public static void run(Metadata metadata) {
        for (PersistentClass entity : metadata.getEntityBindings()) {
            if (!entity.hasPojoRepresentation()) {
                continue;
            }
            Class<?> type = entity.getMappedClass();
            if (entity.getIdentifierProperty() != null) {
                check(type, entity.getIdentifierProperty(), Place.KEY);
            } else if (entity.getIdentifier() instanceof Component key) {
                key.getProperties().forEach(part -> check(type, part, Place.KEY));
            }
            entity.getProperties().stream()
                    .filter(property -> !property.isSynthetic())
                    .forEach(property -> check(type, property, Place.ATTRIBUTE));
        }
    }

    private static void check(Class<?> owner, Property property, Place outer) {
        Value value = property.getValue() instanceof Collection elements ? elements.getElement() : property.getValue();
        Place place = property.getValue() instanceof Collection ? Place.ELEMENT : outer;
        for (Annotation annotation : annotationsOf(owner, property.getName())) {
            if (IdOptions.from(annotation) != null && !isApplied(annotation, value, place)) {
                throw notApplied(owner, property.getName(), annotation);
            }
        }
        IdJdbcType id = value instanceof BasicValue ? IdJdbcType.of(value.getType()) : null;
        if (id != null && id.isReadOnly()) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "%s.%s is a %s, which other attributes store in several ways. Choose one with @FlakeColumn"
                            .formatted(
                                    owner.getName(),
                                    property.getName(),
                                    id.mapping().type().getSimpleName()));
        }
        if (value instanceof Component parts && !parts.isDynamic() && parts.getComponentClassName() != null) {
            parts.getProperties().forEach(part -> check(parts.getComponentClass(), part, place));
        }
    }

    private static boolean isApplied(Annotation annotation, Value value, Place place) {
        if (!(value.getType() instanceof CustomType<?> type) || IdJdbcType.of(type) == null) {
            return false;
        }
        return IdOptions.find(annotation, FlakeId.class) == null
                || switch (place) {
                    case KEY -> annotation.annotationType().isAnnotationPresent(IdGeneratorType.class);
                    case ATTRIBUTE -> annotation.annotationType().isAnnotationPresent(ValueGenerationType.class);
                    case ELEMENT -> false;
                };
    }

    public static FlakeException notApplied(Class<?> owner, String attribute, Annotation annotation) {
        Class<? extends Annotation> type = annotation.annotationType();
        String fix;
        if (type == FlakeId.class || type == FlakeColumn.class) {
            fix = "It works on a basic attribute without a converter: not on an association, an @Embeddable, or beside"
                    + " another @Type. Turn off an auto-applied converter with @Convert(disableConversion = true)."
                    + " Inside a collection Hibernate generates nothing, so use @FlakeColumn there";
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
    public static boolean isMemberOf(Member member, String attribute) {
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
