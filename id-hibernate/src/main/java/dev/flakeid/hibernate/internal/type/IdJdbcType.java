package dev.flakeid.hibernate.internal.type;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.FlakeIdType;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.vendor.Vendor;
import java.math.BigDecimal;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Objects;
import java.util.UUID;
import org.hibernate.type.BasicType;
import org.hibernate.type.CustomType;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.Type;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.JdbcLiteralFormatter;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.spi.TypeConfiguration;
import org.jspecify.annotations.Nullable;

/** The one place where a mapping's values are bound, read and written as SQL literals. */
public final class IdJdbcType implements JdbcType {
    private static final long serialVersionUID = 1L;

    private final IdMapping mapping;
    private final Vendor vendor;
    private final transient @Nullable CarrierSource carrierSource;
    private final @Nullable String refusal;

    IdJdbcType(IdMapping mapping, Vendor vendor, CarrierSource carrierSource) {
        this(mapping, vendor, mapping.compat() && mapping.storage() == Storage.UUID ? carrierSource : null, null);
    }

    private IdJdbcType(
            IdMapping mapping, Vendor vendor, @Nullable CarrierSource carrierSource, @Nullable String refusal) {
        this.mapping = mapping;
        this.vendor = vendor;
        this.carrierSource = carrierSource;
        this.refusal = refusal;
    }

    /** Returns what binds a Hibernate type's values, or null where they are not IDs. */
    public static @Nullable IdJdbcType of(Type type) {
        if (type instanceof CustomType<?> custom && custom.getUserType() instanceof FlakeIdType id) {
            return UserTypeAccess.jdbcTypeOf(id);
        }
        return type instanceof BasicType<?> basic && basic.getJdbcType() instanceof IdJdbcType id ? id : null;
    }

    /** Returns a type that reads as this one does, and gives this reason for writing nothing. */
    IdJdbcType readOnly(String reason) {
        return new IdJdbcType(mapping, vendor, carrierSource, reason);
    }

    boolean isReadOnly() {
        return refusal != null;
    }

    /** Refuses an attribute without an annotation whose class does not tell how to store it. */
    public void requireWritable(String attribute) {
        if (isReadOnly()) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "%s is a %s, which other attributes store in several ways. Choose one with @FlakeColumn"
                            .formatted(attribute, mapping.type().getSimpleName()));
        }
    }

    /** Returns a description of the attribute's class that needs no annotation. */
    public JavaType<?> javaType(TypeConfiguration types) {
        return mapping.hasJdkType()
                ? Objects.requireNonNull(
                        types.getJavaTypeRegistry().findDescriptor((java.lang.reflect.Type) mapping.type()))
                : new IdJavaType(this);
    }

    /** Whether the database gets the same from this type and from another, for one value of the attribute's class. */
    public boolean bindsLike(BasicType<?> other) {
        IdJdbcType id = of(other);
        if (id != null) {
            return !id.isReadOnly()
                    && (mapping.storesAs(id.mapping)
                            || (mapping.isNumber()
                                    && id.mapping.isNumber()
                                    && mapping.format().equals(id.mapping.format())));
        }
        return suits(other.getJdbcType().getDefaultSqlTypeCode(), mapping.storage())
                && (mapping.storage() != Storage.TEXT || mapping.readsAsItsText());
    }

    /** Whether a code of {@link SqlTypes} names the kind of column that a storage has. */
    public static boolean suits(int code, Storage storage) {
        return switch (storage) {
            case BIGINT, NUMERIC -> SqlTypes.isNumericType(code);
            case UUID -> code == SqlTypes.UUID;
            case BINARY -> SqlTypes.isBinaryType(code);
            case TEXT, AUTO -> SqlTypes.isCharacterType(code);
        };
    }

    public IdMapping mapping() {
        return mapping;
    }

    public Vendor vendor() {
        return vendor;
    }

    static int sqlTypeCode(Storage storage) {
        return switch (storage) {
            case BIGINT -> SqlTypes.BIGINT;
            case NUMERIC -> SqlTypes.NUMERIC;
            case UUID -> SqlTypes.UUID;
            case BINARY -> SqlTypes.BINARY;
            case TEXT -> SqlTypes.VARCHAR;
            case AUTO -> throw new IllegalArgumentException("A mapping's storage is never AUTO");
        };
    }

    @Override
    public int getJdbcTypeCode() {
        return mapping.storage() == Storage.UUID ? Types.OTHER : getDefaultSqlTypeCode();
    }

    @Override
    public int getDefaultSqlTypeCode() {
        return sqlTypeCode(mapping.storage());
    }

    @Override
    public Class<?> getPreferredJavaTypeClass(@Nullable WrapperOptions options) {
        return mapping.columnClass();
    }

    @Override
    public boolean isComparable() {
        return true;
    }

    public void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
        CarrierType carrier = carrier(statement);
        if (value == null) {
            bindNull(statement, index, carrier);
            return;
        }
        Object stored = driverValue(value, carrier);
        if (stored instanceof Long number) {
            statement.setLong(index, number);
        } else if (stored instanceof BigDecimal number) {
            statement.setBigDecimal(index, number);
        } else if (stored instanceof byte[] bytes) {
            statement.setBytes(index, bytes);
        } else if (stored instanceof String text) {
            statement.setString(index, text);
        } else {
            statement.setObject(index, stored);
        }
    }

    /** Takes whatever type the column has, so that one mapping reads a key before and after its migration. */
    public @Nullable Object read(ResultSet row, int index) throws SQLException {
        return fromColumn(mapping.storage() == Storage.TEXT ? row.getString(index) : row.getObject(index));
    }

    /** Returns the type to bind as while an online migration to {@code uuid} is pending, and otherwise null. */
    @Nullable
    CarrierType carrier(Statement statement) throws SQLException {
        return carrierSource == null ? null : carrierSource.current(statement);
    }

    private @Nullable CarrierType lastKnownCarrier() {
        return carrierSource == null ? null : carrierSource.lastKnown();
    }

    public Object driverValue(Object value) {
        return driverValue(value, lastKnownCarrier());
    }

    Object driverValue(Object value, @Nullable CarrierType carrier) {
        Object stored = toColumn(value);
        if (carrier != null) {
            return carrier.value((UUID) stored);
        }
        return stored instanceof UUID && !vendor.hasPlainUuid() ? stored.toString() : stored;
    }

    private Object toColumn(Object value) {
        if (refusal != null) {
            throw new FlakeException(ErrorCode.UNSAFE_QUERY, refusal);
        }
        return mapping.toColumn(WrappedId.unwrap(value));
    }

    private void bindNull(PreparedStatement statement, int index, @Nullable CarrierType carrier) throws SQLException {
        if (mapping.storage() != Storage.UUID) {
            statement.setNull(index, getJdbcTypeCode());
        } else if (vendor.hasPlainUuid()) {
            // Without the name, PostgreSQL cannot type the parameter of "? is null".
            statement.setNull(index, Types.OTHER, carrier == null ? "uuid" : carrier.name());
        } else {
            statement.setNull(index, Types.CHAR);
        }
    }

    private @Nullable Object fromColumn(@Nullable Object stored) {
        return stored == null ? null : mapping.fromColumn(stored);
    }

    @Override
    public <T> JdbcLiteralFormatter<T> getJdbcLiteralFormatter(@Nullable JavaType<T> javaType) {
        return (sql, literal, dialect, options) -> {
            Object stored = toColumn(literal instanceof Number number ? mapping.fromColumn(number) : literal);
            CarrierType carrier = lastKnownCarrier();
            if (carrier != null) {
                sql.appendSql(carrier.literal((UUID) stored));
            } else if (stored instanceof UUID uuid) {
                dialect.appendUUIDLiteral(sql, uuid);
            } else if (stored instanceof byte[] bytes) {
                dialect.appendBinaryLiteral(sql, bytes);
            } else if (stored instanceof String text) {
                dialect.appendLiteral(sql, text);
            } else {
                sql.appendSql(stored.toString());
            }
        };
    }

    @Override
    public <X> ValueBinder<X> getBinder(JavaType<X> javaType) {
        return new ValueBinder<>() {
            @Override
            public void bind(PreparedStatement statement, @Nullable X value, int index, WrapperOptions options)
                    throws SQLException {
                IdJdbcType.this.bind(statement, index, value);
            }

            @Override
            public void bind(CallableStatement statement, @Nullable X value, String name, WrapperOptions options)
                    throws SQLException {
                statement.setObject(name, value == null ? null : driverValue(value));
            }

            @Override
            public Object getBindValue(X value, WrapperOptions options) {
                return driverValue(value);
            }
        };
    }

    @Override
    public <X> ValueExtractor<X> getExtractor(JavaType<X> javaType) {
        return new ValueExtractor<>() {
            @Override
            public @Nullable X extract(ResultSet row, int index, WrapperOptions options) throws SQLException {
                return javaType.wrap(read(row, index), options);
            }

            @Override
            public @Nullable X extract(CallableStatement call, int index, WrapperOptions options) throws SQLException {
                return javaType.wrap(fromColumn(call.getObject(index)), options);
            }

            @Override
            public @Nullable X extract(CallableStatement call, String name, WrapperOptions options)
                    throws SQLException {
                return javaType.wrap(fromColumn(call.getObject(name)), options);
            }
        };
    }

    @Override
    public String toString() {
        return mapping.toString();
    }
}
