package dev.flakeid.spring.internal.jpa;

import dev.flakeid.spi.TypedId;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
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

    /** Returns the records that these entities and embeddables map as IDs. */
    public static Set<Class<?>> recordsIn(Collection<Class<?>> managedTypes) {
        Set<Class<?>> records = new HashSet<>();
        for (Class<?> owner : managedTypes) {
            ReflectionUtils.doWithFields(
                    owner,
                    field -> collect(ResolvableType.forField(field, owner), records),
                    field -> isMapping(field.getAnnotations()));
            ReflectionUtils.doWithMethods(
                    owner,
                    method -> collect(ResolvableType.forMethodReturnType(method, owner), records),
                    method -> isMapping(method.getAnnotations()));
        }
        return records;
    }

    private static void collect(ResolvableType attribute, Set<Class<?>> records) {
        // The last type argument is the element of a collection, or the value of a map.
        ResolvableType[] arguments = attribute.getGenerics();
        Class<?> element = arguments.length == 0 ? attribute.toClass() : arguments[arguments.length - 1].toClass();
        Class<?> type = attribute.toClass().isRecord() ? attribute.toClass() : element;
        if (TypedId.of(type).isPresent()) {
            records.add(type);
        }
    }
}
