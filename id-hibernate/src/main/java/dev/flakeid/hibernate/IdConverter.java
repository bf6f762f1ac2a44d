package dev.flakeid.hibernate;

import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.type.WrappedId;
import jakarta.persistence.AttributeConverter;
import java.util.UUID;
import org.hibernate.type.descriptor.converter.spi.BasicValueConverter;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.java.spi.JavaTypeRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Makes Hibernate hand us the literals that a query compares with a {@code String}, {@code Long}, {@code UUID} or
 * {@code byte[]} attribute. Without a converter it writes them into the SQL as they are, where they may miss their row
 * or match another.
 *
 * <p>Hibernate 6 asks for a {@link BasicValueConverter}. Hibernate 7 asks for an {@link AttributeConverter}, and reads
 * the attribute's class from its generic signature: hence one subclass for each.
 *
 * <p>It belongs in this package, as its name is in the signature of {@link FlakeIdType#getValueConverter}.
 */
abstract class IdConverter<T> implements AttributeConverter<T, BoundId>, BasicValueConverter<T, BoundId> {
    private final JavaType<T> attributeType;

    /** Declares Hibernate 6's return type, so that the compiler gives an implementation that method too. */
    interface Source {
        @Nullable
        BasicValueConverter<?, ?> getValueConverter();
    }

    private IdConverter(JavaType<T> attributeType) {
        this.attributeType = attributeType;
    }

    /** Returns null for a type that has no literals, and for a {@code long} in {@code bigint}, whose literals are right. */
    static @Nullable IdConverter<?> of(IdMapping mapping, JavaTypeRegistry types) {
        Class<?> type = mapping.type();
        if (type == String.class) {
            return new OfString(builtIn(types, type));
        } else if (type == UUID.class) {
            return new OfUuid(builtIn(types, type));
        } else if (type == byte[].class) {
            return new OfBytes(builtIn(types, type));
        } else if (type == Long.class && mapping.storage() != Storage.BIGINT) {
            return new OfLong(builtIn(types, type));
        }
        return null;
    }

    @SuppressWarnings("unchecked")
    private static <T> JavaType<T> builtIn(JavaTypeRegistry types, java.lang.reflect.Type type) {
        return (JavaType<T>) types.findDescriptor(type);
    }

    @Override
    public @Nullable BoundId toRelationalValue(@Nullable T value) {
        return value == null ? null : new BoundId(value);
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable T toDomainValue(@Nullable BoundId bound) {
        return bound == null ? null : (T) WrappedId.unwrap(bound);
    }

    @Override
    public @Nullable BoundId convertToDatabaseColumn(@Nullable T value) {
        return toRelationalValue(value);
    }

    @Override
    public @Nullable T convertToEntityAttribute(@Nullable BoundId bound) {
        return toDomainValue(bound);
    }

    @Override
    public JavaType<T> getDomainJavaType() {
        return attributeType;
    }

    @Override
    public JavaType<BoundId> getRelationalJavaType() {
        return BoundIdJavaType.INSTANCE;
    }

    private static final class OfString extends IdConverter<String> {
        OfString(JavaType<String> type) {
            super(type);
        }
    }

    private static final class OfUuid extends IdConverter<UUID> {
        OfUuid(JavaType<UUID> type) {
            super(type);
        }
    }

    private static final class OfBytes extends IdConverter<byte[]> {
        OfBytes(JavaType<byte[]> type) {
            super(type);
        }
    }

    private static final class OfLong extends IdConverter<Long> {
        OfLong(JavaType<Long> type) {
            super(type);
        }
    }
}
