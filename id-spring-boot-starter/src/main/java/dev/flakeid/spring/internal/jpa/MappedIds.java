package dev.flakeid.spring.internal.jpa;

import dev.flakeid.spi.TypedId;
import dev.flakeid.spring.internal.kotlin.KotlinTypes;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Finds {@code @FlakeId} and {@code @FlakeColumn}. They are known by name, since Hibernate may be missing. */
public final class MappedIds {
    private static final Set<String> ANNOTATIONS =
            Set.of("dev.flakeid.hibernate.FlakeId", "dev.flakeid.hibernate.FlakeColumn");

    private MappedIds() {}

    public static boolean isMapping(Annotation... annotations) {
        MergedAnnotations merged = MergedAnnotations.from(annotations);
        return ANNOTATIONS.stream().anyMatch(merged::isPresent);
    }

    /** Returns the records and Kotlin classes that these entities and embeddables map as IDs. */
    public static Set<Class<?>> recordsIn(Collection<Class<?>> managedTypes) {
        Set<Class<?>> records = new HashSet<>();
        for (Class<?> owner : managedTypes) {
            ReflectionUtils.doWithFields(
                    owner, field -> collect(typeOf(field, owner), records), field -> isMapping(field.getAnnotations()));
            ReflectionUtils.doWithMethods(
                    owner,
                    method -> collect(ResolvableType.forMethodReturnType(method, owner), records),
                    method -> isMapping(method.getAnnotations()));
        }
        return records;
    }

    /** Returns the field that is an entity's key, if it is one of our IDs. */
    public static Optional<Field> keyField(Class<?> entity) {
        List<Field> keys = new ArrayList<>();
        ReflectionUtils.doWithFields(entity, keys::add, field -> isKey(field.getAnnotations()));
        return keys.stream().findFirst();
    }

    /** Whether an entity's key is one of our IDs, be it annotated on its field or on its getter. */
    public static boolean hasOurKey(Class<?> entity) {
        return keyField(entity).isPresent()
                || Stream.of(ReflectionUtils.getAllDeclaredMethods(entity))
                        .anyMatch(method -> isKey(method.getAnnotations()));
    }

    private static boolean isKey(Annotation... annotations) {
        return MergedAnnotations.from(annotations).isPresent("jakarta.persistence.Id") && isMapping(annotations);
    }

    private static ResolvableType typeOf(Field field, Class<?> owner) {
        Class<?> declared = KotlinTypes.declaredClass(field);
        return declared == field.getType() ? ResolvableType.forField(field, owner) : ResolvableType.forClass(declared);
    }

    private static void collect(ResolvableType attribute, Set<Class<?>> records) {
        // The last type argument is the element of a collection, or the value of a map.
        ResolvableType[] arguments = attribute.getGenerics();
        Class<?> element = arguments.length == 0 ? attribute.toClass() : arguments[arguments.length - 1].toClass();
        Class<?> type = TypedId.ofMapped(attribute.toClass()).isPresent() ? attribute.toClass() : element;
        if (TypedId.ofMapped(type).isPresent()) {
            records.add(type);
        }
    }
}
