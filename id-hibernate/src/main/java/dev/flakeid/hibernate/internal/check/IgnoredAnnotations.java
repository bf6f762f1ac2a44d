package dev.flakeid.hibernate.internal.check;

import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import jakarta.persistence.Convert;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Lob;
import java.lang.annotation.Annotation;
import java.util.Set;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.Nationalized;
import org.hibernate.annotations.ValueGenerationType;

/** Warns of the annotations beside ours that have no effect, which Hibernate passes over without a word. */
final class IgnoredAnnotations {
    private static final Set<Class<?>> OF_COLUMN_TYPE = Set.of(
            org.hibernate.annotations.JdbcType.class,
            org.hibernate.annotations.JavaType.class,
            Lob.class,
            Nationalized.class);

    private IgnoredAnnotations() {}

    static void warn(MappedAttribute attribute, IdMapping mapping) {
        boolean generated = attribute.annotation(FlakeId.class) != null;
        for (Annotation annotation : attribute.annotations()) {
            Class<? extends Annotation> type = annotation.annotationType();
            if (OF_COLUMN_TYPE.contains(type)
                    || (annotation instanceof Convert convert && !convert.disableConversion())
                    || (annotation instanceof JdbcTypeCode code
                            && !IdJdbcType.suits(code.value(), mapping.storage()))) {
                Warnings.ofMapping(("@%s on %s is ignored, and the column has Storage.%s. Remove it, and choose the"
                                + " column with the element storage of @FlakeId or @FlakeColumn")
                        .formatted(type.getSimpleName(), attribute, mapping.storage()));
            } else if (generated && IdOptions.from(annotation) == null && isGenerator(type)) {
                Warnings.ofMapping(("%s has both @FlakeId and @%s, and only one of them generates its values. Remove"
                                + " @%2$s, or keep it and replace @FlakeId with @FlakeColumn")
                        .formatted(attribute, type.getSimpleName()));
            }
        }
    }

    private static boolean isGenerator(Class<? extends Annotation> type) {
        return type == GeneratedValue.class
                || type.isAnnotationPresent(IdGeneratorType.class)
                || type.isAnnotationPresent(ValueGenerationType.class);
    }
}
