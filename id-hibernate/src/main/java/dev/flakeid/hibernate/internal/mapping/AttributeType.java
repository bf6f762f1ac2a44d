package dev.flakeid.hibernate.internal.mapping;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.FlakeException;
import dev.flakeid.FormatNames;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdValue;
import dev.flakeid.Snowflake;
import dev.flakeid.spi.TypedId;
import java.lang.reflect.Modifier;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The Java type of an attribute.
 *
 * @param declared its class, boxed
 * @param value the same class, or that of a typed ID's component
 * @param record what wraps and unwraps a typed ID
 */
public record AttributeType(
        Class<?> declared, Class<?> value, @Nullable TypedId<Object> record) {
    public static final Set<Class<?>> JDK_TYPES = Set.of(Long.class, UUID.class, String.class, byte[].class);

    public static AttributeType of(String attribute, Class<?> type) {
        @SuppressWarnings("unchecked")
        TypedId<Object> record = TypedId.ofMapped((Class<Object>) type).orElse(null);
        Class<?> value = boxed(record == null ? type : record.valueType());
        boolean supported =
                JDK_TYPES.contains(value) || (IdValue.class.isAssignableFrom(value) && value != IdValue.class);
        if (!supported) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    ("%s has the type %s, which cannot hold an ID. Use a value type such as Flake; long, UUID or"
                                    + " String; a record whose one component, named value, is one of those; or byte[]")
                            .formatted(attribute, type.getTypeName()));
        }
        if (record != null) {
            requireAccessible(attribute, type);
        }
        return new AttributeType(boxed(type), value, record);
    }

    /** The core calls a typed ID's constructor and accessor by reflection. */
    private static void requireAccessible(String attribute, Class<?> type) {
        Module core = TypedId.class.getModule();
        Module owner = type.getModule();
        String name = type.getPackageName();
        if (!owner.isOpen(name, core) && !(owner.isExported(name, core) && Modifier.isPublic(type.getModifiers()))) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "%s is a %s, which the module %s does not let this library create. Add `opens %s%s;` to that module"
                            .formatted(
                                    attribute,
                                    type.getName(),
                                    owner.getName(),
                                    name,
                                    core.isNamed() ? " to " + core.getName() : ""));
        }
    }

    private static Class<?> boxed(Class<?> type) {
        return type == long.class ? Long.class : type;
    }

    public String defaultFormat() {
        if (JDK_TYPES.contains(value)) {
            return value == Long.class ? FormatNames.SNOWFLAKE : FormatNames.FLAKE;
        }
        return Formats.all().stream()
                .filter(format -> format.type() == value)
                .findFirst()
                .orElseThrow()
                .name();
    }

    public boolean holds(IdFormat<?> format) {
        if (value == Long.class || value == Snowflake.class) {
            return format.bits() == Long.SIZE;
        } else if (value == UUID.class || value == Flake.class) {
            return format.bits() == 128;
        }
        return value == String.class || value == format.type() || (value == byte[].class && format.bits() > 0);
    }
}
