package dev.flakeid.hibernate.internal.check;

import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.spi.TypedId;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hibernate.boot.Metadata;
import org.hibernate.mapping.BasicValue;
import org.hibernate.type.BasicType;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.java.BasicPluralJavaType;
import org.hibernate.type.descriptor.java.JavaType;
import org.jspecify.annotations.Nullable;

/** Finds the maps in a JSON column whose key is a typed ID. A mapper commits {@code PostId[value=...]} and cannot read it. */
public final class JsonKeyCheck {
    private static final List<Integer> JSON_TYPES = List.of(SqlTypes.JSON, SqlTypes.JSON_ARRAY);

    private JsonKeyCheck() {}

    public static void run(Metadata metadata) {
        for (MappedAttribute attribute : MappedAttribute.all(metadata)) {
            if (attribute.value() instanceof BasicValue value
                    && value.getType() instanceof BasicType<?> type
                    && JSON_TYPES.contains(type.getJdbcType().getDefaultSqlTypeCode())) {
                JavaType<?> content = type.getJdbcJavaType() instanceof BasicPluralJavaType<?> plural
                        ? plural.getElementJavaType()
                        : type.getJdbcJavaType();
                new ColumnContent(JsonKeyCheck::isHandled, (part, holder) -> check(attribute, part, holder))
                        .walk(content.getJavaType());
            }
        }
    }

    private static void check(MappedAttribute column, Type part, @Nullable Field holder) {
        if (part instanceof ParameterizedType map
                && Map.class.isAssignableFrom((Class<?>) map.getRawType())
                && map.getActualTypeArguments()[0] instanceof Class<?> key
                && TypedId.ofMapped(key).isPresent()
                && !isHandled(key)
                && !(writesItsValue(key) && readsText(key))) {
            String place =
                    holder == null ? "" : " in " + holder.getDeclaringClass().getName() + "." + holder.getName();
            Warnings.ofMapping(
                    ("The JSON column %s has a map%s whose key is a %s. Unless your mapper has been taught that"
                                    + " key, it commits the key's toString() and cannot read it back. Give the typed ID a toString() that"
                                    + " returns its value's text and a static valueOf(String), or use its value as the key")
                            .formatted(column, place, key.getSimpleName()));
        }
    }

    /** The {@code toString()} that the compiler gives a record is final. */
    private static boolean writesItsValue(Class<?> key) {
        return Stream.of(key.getDeclaredMethods())
                .anyMatch(method -> has(method, "JsonValue", "JsonKey")
                        || (method.getName().equals("toString") && !Modifier.isFinal(method.getModifiers())));
    }

    private static boolean readsText(Class<?> key) {
        Stream<Method> factories = Stream.of(key.getDeclaredMethods())
                .filter(method -> Modifier.isStatic(method.getModifiers()))
                .filter(method -> method.getName().matches("valueOf|fromString") || has(method, "JsonCreator"));
        return Stream.<Executable>concat(factories, Stream.of(key.getDeclaredConstructors()))
                .anyMatch(creator -> List.of(creator.getParameterTypes()).equals(List.of(String.class)));
    }

    /** An annotation's text lists all its attributes, and {@code keyUsing} is {@code None} by default. */
    private static boolean isHandled(AnnotatedElement element) {
        return has(element, "JsonIgnore", "JsonbTransient", "JsonbTypeAdapter", "JsonbTypeDeserializer")
                || Stream.of(element.getAnnotations())
                        .filter(annotation ->
                                annotation.annotationType().getSimpleName().equals("JsonDeserialize"))
                        .anyMatch(annotation -> !annotation.toString().matches(".*KeyDeserializer[.$]None.*"));
    }

    /** Goes by names, so that this module needs no mapper. */
    private static boolean has(AnnotatedElement element, String... names) {
        return Stream.of(element.getAnnotations())
                .anyMatch(annotation ->
                        List.of(names).contains(annotation.annotationType().getSimpleName()));
    }
}
