package dev.flakeid.hibernate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.InvalidIdException;
import dev.flakeid.hibernate.internal.boot.FlakesService;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import dev.flakeid.hibernate.internal.type.DefaultTypes;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.hibernate.internal.type.UserTypeAccess;
import dev.flakeid.spi.TypedId;
import java.io.Serializable;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.Objects;
import java.util.Properties;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.Size;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.ObjectJdbcType;
import org.hibernate.type.descriptor.jdbc.spi.JdbcTypeRegistry;
import org.hibernate.type.descriptor.sql.internal.DdlTypeImpl;
import org.hibernate.type.descriptor.sql.spi.DdlTypeRegistry;
import org.hibernate.type.spi.TypeConfiguration;
import org.hibernate.type.spi.TypeConfigurationAware;
import org.hibernate.usertype.EnhancedUserType;
import org.jspecify.annotations.Nullable;

/**
 * The {@code UserType} behind {@link FlakeId} and {@link FlakeColumn}, for every attribute type and column that they
 * allow. Used directly, it takes the optional parameters {@code format}, {@code storage} and {@code compat}.
 *
 * <pre>
 * &#64;Type(value = FlakeIdType.class, parameters = &#64;Parameter(name = "storage", value = "text"))
 * Ulid reference;
 * </pre>
 */
// One jar serves Hibernate 6 and 7, so it implements what 7 deprecates but 6 has no other way to offer.
@SuppressWarnings({"deprecation", "removal"})
public final class FlakeIdType
        implements EnhancedUserType<Object>,
                org.hibernate.usertype.DynamicParameterizedType,
                TypeConfigurationAware,
                Comparator<Object>,
                IdConverter.Source {
    /** Where our own SQL type codes start, far from those of JDBC, Hibernate and the drivers. */
    private static final int TEXT_CODES = 0x464C_0000;

    private static final int CONVERTED_CODES = 0x464D_0000;

    static {
        UserTypeAccess.grant(FlakeIdType::jdbcType);
    }

    private @Nullable TypeConfiguration types;
    private @Nullable IdJdbcType jdbcType;
    private @Nullable IdConverter<?> converter;
    private int sqlType;

    /** Creates a type that Hibernate then configures for one attribute. */
    public FlakeIdType() {}

    @Override
    public TypeConfiguration getTypeConfiguration() {
        return Objects.requireNonNull(types);
    }

    @Override
    public void setTypeConfiguration(TypeConfiguration types) {
        this.types = types;
    }

    /**
     * Ties this type to its attribute.
     *
     * @throws FlakeException {@code INVALID_MAPPING} if there is no attribute, or its type, format and storage do not
     *     go together; or {@code UNKNOWN_FORMAT} if it names no format
     */
    @Override
    public void setParameterValues(Properties parameters) {
        if (!(parameters.get(PARAMETER_TYPE) instanceof ParameterType attribute)) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING, "FlakeIdType needs an attribute. Put @Type or @FlakeColumn on one");
        }
        String name = attributeName(parameters, attribute);
        IdOptions options = IdOptions.from(name, attribute.getAnnotationsMethod(), parameters);
        // Envers gives its audit columns the parameters, but not the annotations.
        options.writeTo(parameters);

        FlakesService service = FlakesService.of(getTypeConfiguration().getServiceRegistry());
        jdbcType = service.rules().resolve(name, attribute.getReturnedClass(), options);
        converter = IdConverter.of(mapping(), getTypeConfiguration().getJavaTypeRegistry());
        sqlType = registerSqlType();
        if (TypedId.ofMapped(attribute.getReturnedClass()).isPresent()) {
            DefaultTypes.learnTypedId(getTypeConfiguration(), jdbcType);
        }
    }

    private static String attributeName(Properties parameters, ParameterType attribute) {
        String owner = parameters.getProperty(ENTITY, attribute.getTable());
        return owner + "." + parameters.getProperty(PROPERTY, "?");
    }

    private int registerSqlType() {
        if (converter != null) {
            // Behind a converter, Hibernate binds through the JDBC type that is registered under our code.
            JdbcTypeRegistry registry = getTypeConfiguration().getJdbcTypeRegistry();
            int code = CONVERTED_CODES;
            while (registry.findDescriptor(code) != null) {
                code++;
            }
            registry.addDescriptor(code, jdbcType());
            return code;
        }
        if (mapping().storage() == Storage.TEXT) {
            // Under a code of our own, Hibernate refuses a string literal, which would lack the column's fixed width.
            DdlTypeRegistry registry = getTypeConfiguration().getDdlTypeRegistry();
            int width = mapping().columnSize();
            String varchar = registry.getTypeName(
                    SqlTypes.VARCHAR, Size.length(width), getTypeConfiguration().getBasicTypeForJavaType(String.class));
            registry.addDescriptor(new DdlTypeImpl(TEXT_CODES + width, varchar, dialect()));
            getTypeConfiguration().getJdbcTypeRegistry().addDescriptor(new ObjectJdbcType(TEXT_CODES + width));
            return TEXT_CODES + width;
        }
        return jdbcType().getDefaultSqlTypeCode();
    }

    private IdJdbcType jdbcType() {
        return Objects.requireNonNull(jdbcType, "Hibernate has not configured this FlakeIdType");
    }

    private Dialect dialect() {
        return getTypeConfiguration().getCurrentBaseSqlTypeIndicators().getDialect();
    }

    private IdMapping mapping() {
        return jdbcType().mapping();
    }

    @Override
    public int getSqlType() {
        return sqlType;
    }

    @Override
    @SuppressWarnings("unchecked")
    public Class<Object> returnedClass() {
        return (Class<Object>) mapping().type();
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable IdConverter<Object> getValueConverter() {
        return (IdConverter<Object>) converter;
    }

    @Override
    public long getDefaultSqlLength(Dialect dialect, JdbcType ignored) {
        return mapping().columnSize();
    }

    @Override
    public int getDefaultSqlPrecision(Dialect dialect, JdbcType ignored) {
        return mapping().columnSize();
    }

    @Override
    public int getDefaultSqlScale(Dialect dialect, JdbcType ignored) {
        return 0;
    }

    @Override
    public Boolean isComparable() {
        return true;
    }

    /**
     * Reads an ID from its column.
     *
     * @throws InvalidIdException if the column's value is no ID of the attribute's format
     */
    @Override
    public @Nullable Object nullSafeGet(ResultSet row, int position, WrapperOptions options) throws SQLException {
        return jdbcType().read(row, position);
    }

    /**
     * Reads an ID from its column.
     *
     * @throws InvalidIdException if the column's value is no ID of the attribute's format
     */
    @Override
    public @Nullable Object nullSafeGet(
            ResultSet row, int position, SharedSessionContractImplementor session, @Nullable Object owner)
            throws SQLException {
        return jdbcType().read(row, position);
    }

    /**
     * Binds an ID as its column holds it.
     *
     * @throws InvalidIdException if the value is no ID of the attribute's format
     */
    @Override
    public void nullSafeSet(PreparedStatement statement, @Nullable Object value, int position, WrapperOptions options)
            throws SQLException {
        jdbcType().bind(statement, position, value);
    }

    /**
     * Binds an ID as its column holds it.
     *
     * @throws InvalidIdException if the value is no ID of the attribute's format
     */
    @Override
    public void nullSafeSet(
            PreparedStatement statement, @Nullable Object value, int position, SharedSessionContractImplementor session)
            throws SQLException {
        jdbcType().bind(statement, position, value);
    }

    @Override
    public boolean equals(@Nullable Object one, @Nullable Object other) {
        return Objects.deepEquals(one, other)
                || (one instanceof String && other instanceof String && compare(one, other) == 0);
    }

    @Override
    public int hashCode(Object value) {
        return mapping().hash(value);
    }

    /**
     * Orders two IDs by their bytes.
     *
     * @throws InvalidIdException if either value is no ID of the attribute's format
     */
    @Override
    public int compare(Object one, Object other) {
        return mapping().compare(one, other);
    }

    @Override
    public boolean isMutable() {
        return mapping().type() == byte[].class;
    }

    @Override
    public @Nullable Object deepCopy(@Nullable Object value) {
        return value instanceof byte[] bytes ? bytes.clone() : value;
    }

    @Override
    public @Nullable Serializable disassemble(@Nullable Object value) {
        return value == null ? null : mapping().toCache(value);
    }

    @Override
    public @Nullable Object assemble(@Nullable Serializable cached, @Nullable Object owner) {
        return cached == null ? null : mapping().fromCache(cached);
    }

    /**
     * Returns an SQL literal of what the column holds for an ID.
     *
     * @throws InvalidIdException if the value is no ID of the attribute's format
     */
    @Override
    public String toSqlLiteral(Object value) {
        return jdbcType().getJdbcLiteralFormatter(null).toJdbcLiteral(value, dialect(), null);
    }

    /**
     * Returns an ID's text.
     *
     * @throws InvalidIdException if the value is no ID of the attribute's format
     */
    @Override
    public String toString(Object value) {
        return mapping().print(value);
    }

    /**
     * Parses an ID's text.
     *
     * @throws InvalidIdException if the text is no ID of the attribute's format
     */
    @Override
    public Object fromStringValue(CharSequence text) {
        return mapping().of(text.toString());
    }
}
