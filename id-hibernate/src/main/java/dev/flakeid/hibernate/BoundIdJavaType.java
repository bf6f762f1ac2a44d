package dev.flakeid.hibernate;

import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.hibernate.internal.type.WrappedId;
import java.io.Serializable;
import org.hibernate.boot.model.TypeContributions;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.Size;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.converter.spi.BasicValueConverter;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.JdbcTypeIndicators;
import org.hibernate.usertype.UserType;
import org.jspecify.annotations.Nullable;

/** Describes {@link BoundId}. All mappings share it, so it asks the JDBC type for the column's size. */
final class BoundIdJavaType implements JavaType<BoundId> {
    static final BoundIdJavaType INSTANCE = new BoundIdJavaType();
    private static final long serialVersionUID = 1L;

    /** Hibernate 6's multi-load copies keys into an array of this class without converting them, so it must hold both. */
    private static final Class<?> DECLARED = isHibernate6() ? Serializable.class : BoundId.class;

    private BoundIdJavaType() {}

    /** Hibernate's version string is lost in a shaded jar. */
    private static boolean isHibernate6() {
        try {
            return UserType.class.getMethod("getValueConverter").getReturnType() == BasicValueConverter.class;
        } catch (NoSuchMethodException e) {
            return false;
        }
    }

    /** Hibernate 7 looks the description up by its class. Hibernate 6 asks the converter. */
    static void register(TypeContributions types) {
        if (DECLARED == BoundId.class) {
            types.contributeJavaType(INSTANCE);
        }
    }

    @Override
    @SuppressWarnings("unchecked")
    public Class<BoundId> getJavaTypeClass() {
        return (Class<BoundId>) DECLARED;
    }

    /** Lets a literal such as {@code 42}, which Hibernate types as an {@code Integer}, through to the JDBC type. */
    @Override
    public boolean isInstance(Object value) {
        return value instanceof BoundId || value instanceof Number;
    }

    @Override
    public long getDefaultSqlLength(Dialect dialect, JdbcType jdbcType) {
        return jdbcType instanceof IdJdbcType id ? id.mapping().columnSize() : Size.DEFAULT_LENGTH;
    }

    @Override
    public int getDefaultSqlPrecision(Dialect dialect, JdbcType jdbcType) {
        return (int) getDefaultSqlLength(dialect, jdbcType);
    }

    @Override
    public int getDefaultSqlScale(Dialect dialect, JdbcType jdbcType) {
        return 0;
    }

    @Override
    public JdbcType getRecommendedJdbcType(JdbcTypeIndicators indicators) {
        return indicators.getJdbcType(SqlTypes.OTHER);
    }

    @Override
    public BoundId fromString(CharSequence text) {
        return new BoundId(text.toString());
    }

    @Override
    public <X> @Nullable X unwrap(@Nullable BoundId value, Class<X> type, WrapperOptions options) {
        return value == null ? null : type.cast(type == DECLARED ? value : WrappedId.unwrap(value));
    }

    @Override
    public <X> @Nullable BoundId wrap(@Nullable X value, WrapperOptions options) {
        return value == null ? null : new BoundId(WrappedId.unwrap(value));
    }
}
