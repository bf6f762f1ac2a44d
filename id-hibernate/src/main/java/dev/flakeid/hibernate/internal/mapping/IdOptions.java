package dev.flakeid.hibernate.internal.mapping;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** What the user asked of an attribute, through an annotation or the parameters of a type. */
public record IdOptions(String format, Storage storage, boolean compat, boolean allowAssigned) {
    public static final IdOptions DEFAULT = new IdOptions("", Storage.AUTO, false, false);

    /** Reads {@code @FlakeId}, {@code @FlakeColumn}, or an annotation composed from one of them. */
    public static @Nullable IdOptions from(Annotation annotation) {
        FlakeId id = find(annotation, FlakeId.class);
        if (id != null) {
            return new IdOptions(id.format(), id.storage(), id.compat(), id.allowAssigned());
        }
        FlakeColumn column = find(annotation, FlakeColumn.class);
        return column == null ? null : new IdOptions(column.format(), column.storage(), column.compat(), false);
    }

    /** Reads the annotations of an attribute, or else the parameters of its {@code @Type}. */
    public static IdOptions from(String attribute, Annotation[] annotations, Properties parameters) {
        return Arrays.stream(annotations)
                .map(IdOptions::from)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseGet(() -> from(attribute, parameters));
    }

    public static IdOptions from(String attribute, Properties parameters) {
        return new IdOptions(
                parameters.getProperty("format", ""),
                storage(attribute, parameters.getProperty("storage", "auto")),
                flag(attribute, parameters, "compat"),
                flag(attribute, parameters, "allowAssigned"));
    }

    /** Returns the annotation itself if it has this type, or else the one that it is composed from. */
    public static <A extends Annotation> @Nullable A find(Annotation annotation, Class<A> type) {
        return type.isInstance(annotation)
                ? type.cast(annotation)
                : annotation.annotationType().getAnnotation(type);
    }

    public void writeTo(Properties parameters) {
        parameters.setProperty("format", format);
        parameters.setProperty("storage", storage.name());
        parameters.setProperty("compat", String.valueOf(compat));
    }

    private static Storage storage(String attribute, String name) {
        try {
            return Storage.valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "%s has the storage '%s'. Use one of %s"
                            .formatted(attribute, name, Arrays.toString(Storage.values())),
                    e);
        }
    }

    private static boolean flag(String attribute, Properties parameters, String name) {
        String value = parameters.getProperty(name, "false");
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING, "%s has %s = '%s'. Use true or false".formatted(attribute, name, value));
        }
        return Boolean.parseBoolean(value);
    }
}
