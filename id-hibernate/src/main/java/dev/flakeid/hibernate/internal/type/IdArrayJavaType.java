package dev.flakeid.hibernate.internal.type;

import java.util.Objects;
import org.hibernate.dialect.Dialect;
import org.hibernate.tool.schema.extract.spi.ColumnTypeInformation;
import org.hibernate.type.BasicType;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.BasicPluralJavaType;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.JdbcTypeIndicators;
import org.hibernate.type.spi.TypeConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Lets multi-load and batch fetching work on PostgreSQL, where Hibernate sends the keys as one array. Its own array
 * types neither call a {@code UserType} nor apply a converter.
 */
final class IdArrayJavaType implements JavaType<Object>, BasicPluralJavaType<Object> {
    private static final long serialVersionUID = 1L;

    private final JavaType<?> elementType;
    private final Class<?> arrayClass;
    private final IdArrayJavaType anyKeys;

    private IdArrayJavaType(JavaType<?> elementType, Class<?> arrayClass, @Nullable IdArrayJavaType anyKeys) {
        this.elementType = elementType;
        this.arrayClass = arrayClass;
        this.anyKeys = anyKeys == null ? this : anyKeys;
    }

    /** Loaders pass attribute values, converted or not, and some first copy them into an array of this type's class. */
    static IdArrayJavaType ofAnyKeys(JavaType<?> wrappedIds) {
        return new IdArrayJavaType(wrappedIds, Object[].class, null);
    }

    /** Returns the type of arrays of these elements, which loaders bind as they bind this one. */
    IdArrayJavaType narrowedTo(JavaType<?> elements) {
        return new IdArrayJavaType(elements, elements.getJavaTypeClass().arrayType(), anyKeys);
    }

    @Override
    public BasicType<?> resolveType(
            TypeConfiguration types,
            Dialect dialect,
            BasicType<Object> key,
            @Nullable ColumnTypeInformation column,
            JdbcTypeIndicators indicators) {
        return types.getBasicTypeRegistry()
                .resolve(anyKeys, new IdArrayJdbcType(Objects.requireNonNull(IdJdbcType.of(key))));
    }

    @Override
    public JdbcType getRecommendedJdbcType(JdbcTypeIndicators indicators) {
        return new IdArrayJdbcType((IdJdbcType) elementType.getRecommendedJdbcType(indicators));
    }

    @Override
    @SuppressWarnings("unchecked")
    public JavaType<Object> getElementJavaType() {
        return (JavaType<Object>) elementType;
    }

    @Override
    @SuppressWarnings("unchecked")
    public Class<Object> getJavaTypeClass() {
        return (Class<Object>) arrayClass;
    }

    @Override
    public Object fromString(CharSequence text) {
        throw new UnsupportedOperationException("An array of IDs has no text form");
    }

    @Override
    public <X> @Nullable X unwrap(@Nullable Object value, Class<X> type, WrapperOptions options) {
        return type.cast(value);
    }

    @Override
    public <X> @Nullable Object wrap(@Nullable X value, WrapperOptions options) {
        return value;
    }
}
