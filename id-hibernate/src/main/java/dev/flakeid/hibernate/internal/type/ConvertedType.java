package dev.flakeid.hibernate.internal.type;

import java.util.function.UnaryOperator;
import org.hibernate.type.BasicType;
import org.hibernate.type.descriptor.converter.spi.BasicValueConverter;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.internal.ConvertedBasicTypeImpl;
import org.jspecify.annotations.Nullable;

/** Makes a Hibernate type that converts its values before another type binds them. */
public final class ConvertedType {
    private ConvertedType() {}

    @SuppressWarnings("unchecked")
    public static BasicType<Object> of(
            JavaType<?> domain, BasicType<?> bound, UnaryOperator<Object> toBound, UnaryOperator<Object> toDomain) {
        return new ConvertedBasicTypeImpl<>(
                "converted::" + domain.getTypeName(), bound.getJdbcType(), new BasicValueConverter<Object, Object>() {
                    @Override
                    public @Nullable Object toDomainValue(@Nullable Object value) {
                        return value == null ? null : toDomain.apply(value);
                    }

                    @Override
                    public @Nullable Object toRelationalValue(@Nullable Object value) {
                        return value == null ? null : toBound.apply(value);
                    }

                    @Override
                    public JavaType<Object> getDomainJavaType() {
                        return (JavaType<Object>) domain;
                    }

                    @Override
                    public JavaType<Object> getRelationalJavaType() {
                        return (JavaType<Object>) bound.getJavaTypeDescriptor();
                    }
                });
    }
}
