package dev.flakeid.hibernate.internal.type;

import java.lang.reflect.Array;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.jspecify.annotations.Nullable;

/** Binds and reads an SQL array of one mapping's IDs. */
record IdArrayJdbcType(IdJdbcType elements) implements JdbcType {
    @Override
    public int getJdbcTypeCode() {
        return Types.ARRAY;
    }

    @Override
    public <X> ValueBinder<X> getBinder(JavaType<X> javaType) {
        return new ValueBinder<>() {
            @Override
            public void bind(PreparedStatement statement, @Nullable X ids, int index, WrapperOptions options)
                    throws SQLException {
                statement.setArray(index, toSql(statement, (Object[]) ids));
            }

            @Override
            public void bind(CallableStatement call, @Nullable X ids, String name, WrapperOptions options)
                    throws SQLException {
                call.setObject(name, toSql(call, (Object[]) ids), Types.ARRAY);
            }
        };
    }

    @Override
    public <X> ValueExtractor<X> getExtractor(JavaType<X> javaType) {
        return new ValueExtractor<>() {
            @Override
            public @Nullable X extract(ResultSet row, int index, WrapperOptions options) throws SQLException {
                return javaType.wrap(fromSql(row.getArray(index)), options);
            }

            @Override
            public @Nullable X extract(CallableStatement call, int index, WrapperOptions options) throws SQLException {
                return javaType.wrap(fromSql(call.getArray(index)), options);
            }

            @Override
            public @Nullable X extract(CallableStatement call, String name, WrapperOptions options)
                    throws SQLException {
                return javaType.wrap(fromSql(call.getArray(name)), options);
            }
        };
    }

    private java.sql.@Nullable Array toSql(PreparedStatement statement, @Nullable Object @Nullable [] ids)
            throws SQLException {
        if (ids == null) {
            return null;
        }
        CarrierType carrier = elements.carrier(statement);
        Class<?> elementClass = carrier == null ? elements.mapping().columnClass() : Object.class;
        Object[] stored = (Object[]) Array.newInstance(elementClass, ids.length);
        for (int i = 0; i < ids.length; i++) {
            Object id = ids[i];
            if (id != null) {
                stored[i] = elements.driverValue(id, carrier);
            }
        }
        return statement.getConnection().createArrayOf(carrier == null ? elementTypeName() : carrier.name(), stored);
    }

    private Object @Nullable [] fromSql(java.sql.@Nullable Array array) throws SQLException {
        if (array == null) {
            return null;
        }
        Object[] stored = (Object[]) array.getArray();
        Object[] ids = (Object[]) Array.newInstance(elements.mapping().type(), stored.length);
        for (int i = 0; i < ids.length; i++) {
            if (stored[i] != null) {
                ids[i] = elements.mapping().fromColumn(stored[i]);
            }
        }
        return ids;
    }

    private String elementTypeName() {
        return switch (elements.mapping().storage()) {
            case BIGINT -> "bigint";
            case NUMERIC -> "numeric";
            case UUID -> "uuid";
            case BINARY -> elements.vendor().binaryElementType();
            case TEXT, AUTO -> "varchar";
        };
    }
}
