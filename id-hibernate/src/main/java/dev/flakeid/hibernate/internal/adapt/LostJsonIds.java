package dev.flakeid.hibernate.internal.adapt;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdValue;
import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hibernate.HibernateException;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.internal.SessionFactoryOptionsBuilder;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.mapping.BasicValue;
import org.hibernate.type.BasicType;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.format.FormatMapper;
import org.jspecify.annotations.Nullable;

/** Explains a JSON column that cannot be read because release 0.1 wrote a value type's properties, and not its ID. */
public final class LostJsonIds {
    private static final Pattern FLAKE = Pattern.compile("\\{\\s*\"integer\"\\s*:\\s*(true|false)\\s*}");

    /** The other value types had no properties. */
    private static final Pattern EMPTY = Pattern.compile("\\{\\s*}");

    private LostJsonIds() {}

    /** Wraps the JSON mapper of a unit that maps objects to JSON columns. */
    public static void explain(Metadata metadata, SessionFactoryImplementor factory) {
        if (MappedAttribute.all(metadata).stream().anyMatch(LostJsonIds::isMappedToJson)
                && factory.getSessionFactoryOptions() instanceof SessionFactoryOptionsBuilder options) {
            FormatMapper mapper = mapperOf(options);
            if (mapper != null) {
                options.applyJsonFormatMapper(explaining(mapper));
            }
        }
    }

    private static boolean isMappedToJson(MappedAttribute attribute) {
        return attribute.value() instanceof BasicValue value
                && value.getType() instanceof BasicType<?> type
                && type.getJdbcType().getDefaultSqlTypeCode() == SqlTypes.JSON
                && type.getJdbcJavaType().getJavaType() != String.class;
    }

    private static @Nullable FormatMapper mapperOf(SessionFactoryOptionsBuilder options) {
        try {
            return options.getJsonFormatMapper();
        } catch (HibernateException noMapper) {
            return null;
        }
    }

    /** A proxy, because Hibernate 7 adds methods to the interface. */
    private static FormatMapper explaining(FormatMapper mapper) {
        return (FormatMapper) Proxy.newProxyInstance(
                FormatMapper.class.getClassLoader(),
                new Class<?>[] {FormatMapper.class},
                (proxy, method, arguments) -> {
                    try {
                        return method.invoke(mapper, arguments);
                    } catch (InvocationTargetException e) {
                        throw method.getName().equals("fromString")
                                ? explained(e.getTargetException(), arguments[0].toString(), (JavaType<?>) arguments[1])
                                : e.getTargetException();
                    }
                });
    }

    private static Throwable explained(Throwable failure, String json, JavaType<?> type) {
        Matcher flake = FLAKE.matcher(json);
        String found = flake.find() ? flake.group() : EMPTY.matcher(json).find() ? "{}" : null;
        if (found == null || !namesValueType(failure)) {
            return failure;
        }
        return new FlakeException(
                ErrorCode.COLUMN_MISMATCH,
                ("A JSON column of %s holds %s in place of an ID. Release 0.1 wrote that, and the ID itself was never"
                                + " stored, so it cannot be read from this row. Put the ID's text or null there with SQL")
                        .formatted(type.getTypeName(), found),
                failure);
    }

    private static boolean namesValueType(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .map(Throwable::toString)
                .anyMatch(message -> Arrays.stream(IdValue.class.getPermittedSubclasses())
                        .anyMatch(type -> message.contains(type.getName())));
    }
}
