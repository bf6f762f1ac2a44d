package dev.flakeid.hibernate.internal.type;

import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import java.math.BigDecimal;
import java.util.Comparator;
import org.hibernate.dialect.Dialect;
import org.hibernate.sql.ast.spi.SqlAppender;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.BasicJavaType;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.JdbcTypeIndicators;
import org.jspecify.annotations.Nullable;

/**
 * Describes a value type or typed ID where no annotation does: in an attribute without one, and in the parameters and
 * results of native queries. Hibernate would otherwise store it by Java serialisation.
 */
public final class IdJavaType implements BasicJavaType<Object> {
    private static final long serialVersionUID = 1L;

    private final IdJdbcType jdbcType;
    private final IdMapping mapping;

    public IdJavaType(IdJdbcType jdbcType) {
        this.jdbcType = jdbcType;
        this.mapping = jdbcType.mapping();
    }

    IdJdbcType jdbcType() {
        return jdbcType;
    }

    @Override
    @SuppressWarnings("unchecked")
    public Class<Object> getJavaTypeClass() {
        return (Class<Object>) mapping.type();
    }

    @Override
    public JdbcType getRecommendedJdbcType(JdbcTypeIndicators indicators) {
        return jdbcType;
    }

    @Override
    public long getDefaultSqlLength(Dialect dialect, JdbcType ignored) {
        return mapping.columnSize();
    }

    @Override
    public int getDefaultSqlPrecision(Dialect dialect, JdbcType ignored) {
        return mapping.columnSize();
    }

    @Override
    public int getDefaultSqlScale(Dialect dialect, JdbcType ignored) {
        return 0;
    }

    @Override
    public Comparator<Object> getComparator() {
        return mapping::compare;
    }

    @Override
    public String toString(Object value) {
        return mapping.print(value);
    }

    @Override
    public Object fromString(CharSequence text) {
        return mapping.of(text.toString());
    }

    /** In a JSON array, Hibernate writes this without quotes if the column is a {@code bigint}. */
    @Override
    public void appendEncodedString(SqlAppender encoded, Object value) {
        encoded.append(
                mapping.storage() == Storage.BIGINT ? mapping.toColumn(value).toString() : toString(value));
    }

    @Override
    public Object fromEncodedString(CharSequence encoded, int start, int end) {
        String text = encoded.subSequence(start, end).toString();
        // A number never starts with a zero, as the text of a TSID that is all digits does.
        return mapping.storage() == Storage.BIGINT && text.matches("0|[1-9][0-9]{0,18}")
                ? mapping.fromColumn(new BigDecimal(text))
                : fromString(text);
    }

    @Override
    public <X> @Nullable X unwrap(@Nullable Object value, Class<X> type, WrapperOptions options) {
        if (value == null || type.isInstance(value)) {
            return type.cast(value);
        }
        boolean asText = type == String.class && mapping.storage() != Storage.TEXT;
        return type.cast(asText ? mapping.print(value) : mapping.toColumn(value));
    }

    @Override
    public <X> @Nullable Object wrap(@Nullable X value, WrapperOptions options) {
        return value == null || isInstance(value) ? value : mapping.fromColumn(value);
    }
}
