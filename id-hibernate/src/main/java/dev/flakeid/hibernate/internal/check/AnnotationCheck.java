package dev.flakeid.hibernate.internal.check;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdValue;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.spi.TypedId;
import java.lang.annotation.Annotation;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.annotations.ValueGenerationType;
import org.hibernate.boot.Metadata;
import org.hibernate.mapping.Any;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.Value;
import org.hibernate.type.BasicType;
import org.hibernate.type.CustomType;
import org.hibernate.type.descriptor.java.SerializableJavaType;

/** Finds our annotations where Hibernate ignored them, which it does without a word, and where one is needed. */
public final class AnnotationCheck {
    private AnnotationCheck() {}

    public static void run(Metadata metadata) {
        for (MappedAttribute attribute : MappedAttribute.all(metadata)) {
            check(attribute);
            if (attribute.value() instanceof Any reference) {
                AnyKeyCheck.warn(attribute, reference, metadata);
            }
        }
    }

    private static void check(MappedAttribute attribute) {
        Value value = attribute.value();
        boolean annotated = false;
        for (Annotation annotation : attribute.annotations()) {
            if (IdOptions.from(annotation) != null) {
                annotated = true;
                if (!isApplied(annotation, value, attribute.place())) {
                    throw notApplied(attribute.owner(), attribute.property().getName(), annotation);
                }
            }
        }
        IdJdbcType id = value instanceof BasicValue ? IdJdbcType.of(value.getType()) : null;
        if (id != null) {
            id.requireWritable(attribute.toString());
            if (annotated) {
                IgnoredAnnotations.warn(attribute, id.mapping());
            }
        } else if (isSerialisedTypedId(value)) {
            Warnings.ofMapping(attribute + " is a typed ID that no annotation maps, so Hibernate stores it by Java"
                    + " serialisation. To store its ID, give it @FlakeColumn and convert the column");
        }
    }

    /** Whether Hibernate has fallen back on Java serialisation for a record that holds a value type. */
    public static boolean isSerialisedTypedId(Value value) {
        return value instanceof BasicValue
                && value.getType() instanceof BasicType<?> type
                && type.getJavaTypeDescriptor() instanceof SerializableJavaType
                && type.getValueConverter() == null
                && type.getJdbcType().isBinary()
                && TypedId.of(type.getJavaType())
                        .filter(id -> IdValue.class.isAssignableFrom(id.valueType()))
                        .isPresent();
    }

    private static boolean isApplied(Annotation annotation, Value value, MappedAttribute.Place place) {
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
}
