package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.AttributeType;
import dev.flakeid.hibernate.internal.mapping.DefaultStorage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** An entity's field that holds IDs. It needs no Hibernate. */
record IdAttribute(String name, Class<?> type, IdOptions options) {
    static IdAttribute unannotated(String name, Class<?> type) {
        return new IdAttribute(name, type, IdOptions.DEFAULT);
    }

    /** Returns what {@code @FlakeId} or {@code @FlakeColumn} says, or null where there is neither. */
    static @Nullable IdOptions optionsOf(Field field) {
        return annotationsOf(field)
                .map(IdOptions::from)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    static boolean isGenerated(Field field) {
        return annotationsOf(field).anyMatch(annotation -> IdOptions.find(annotation, FlakeId.class) != null);
    }

    static String nameOf(Field field) {
        return field.getDeclaringClass().getName() + "." + field.getName();
    }

    private static Stream<Annotation> annotationsOf(Field field) {
        Method getter =
                ReflectionUtils.findMethod(field.getDeclaringClass(), "get" + StringUtils.capitalize(field.getName()));
        return Stream.concat(
                Stream.of(field.getAnnotations()),
                getter == null ? Stream.empty() : Stream.of(getter.getAnnotations()));
    }

    /** Returns the mapping in a database that has, or lacks, a UUID type for any 128 bits. */
    IdMapping mapping(Flakes flakes, boolean plainUuid) {
        AttributeType attribute = AttributeType.of(name, type);
        IdFormat<?> format = flakes.format(options.format().isEmpty() ? attribute.defaultFormat() : options.format());
        if (!attribute.holds(format)) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "%s, a %s, cannot hold IDs of the format %s. Make it a %s, or choose another format"
                            .formatted(
                                    name,
                                    type.getSimpleName(),
                                    format,
                                    format.type().getSimpleName()));
        }
        Storage storage = options.storage() == Storage.AUTO ? DefaultStorage.of(format, plainUuid) : options.storage();
        return new IdMapping(name, attribute, format, storage, options.compat());
    }
}
