package dev.flakeid.hibernate.internal.type;

import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.java.spi.JavaTypeRegistry;
import org.hibernate.type.internal.NamedBasicTypeImpl;
import org.hibernate.type.spi.TypeConfiguration;

/**
 * Tells Hibernate how to bind an ID of which it knows only the class. It is bound as the attributes of that class are
 * stored. Where they differ, it is refused: a guess could match nothing, or the wrong row.
 */
public final class DefaultTypes {
    private DefaultTypes() {}

    /** Lets the attributes of a typed ID that have no annotation follow those that have. */
    public static void learnTypedId(TypeConfiguration types, IdJdbcType annotated) {
        JavaTypeRegistry javaTypes = types.getJavaTypeRegistry();
        Type typedId = annotated.mapping().type();
        Object known = javaTypes.findDescriptor(typedId);
        register(types, known instanceof IdJavaType earlier ? common(earlier.jdbcType(), annotated) : annotated);
    }

    /** Makes a type the one for its class, which is also where {@code @TenantId} looks for it. */
    public static IdJavaType register(TypeConfiguration types, IdJdbcType jdbcType) {
        IdJavaType javaType = new IdJavaType(jdbcType);
        types.getJavaTypeRegistry().addDescriptor(javaType);
        // Envers maps an audit column by the name of its type.
        String name = jdbcType.mapping().type().getName();
        types.getBasicTypeRegistry().register(new NamedBasicTypeImpl<>(javaType, jdbcType, name), name);
        return javaType;
    }

    /** Serves native queries, Criteria literals, and the loaders that bind an array of keys. */
    public static void registerForQueries(TypeConfiguration types, List<MappedColumn> columns, JavaType<?> wrappedIds) {
        Map<Class<?>, IdJdbcType> byClass = new LinkedHashMap<>();
        for (MappedColumn column : columns) {
            if (!column.mapping().hasJdkType()) {
                byClass.merge(column.mapping().type(), column.type(), DefaultTypes::common);
            }
        }

        JavaTypeRegistry javaTypes = types.getJavaTypeRegistry();
        IdArrayJavaType anyKeys = IdArrayJavaType.ofAnyKeys(wrappedIds);
        javaTypes.addDescriptor(anyKeys.narrowedTo(wrappedIds));
        byClass.values().forEach(type -> javaTypes.addDescriptor(anyKeys.narrowedTo(register(types, type))));
    }

    private static IdJdbcType common(IdJdbcType one, IdJdbcType other) {
        if (one.isReadOnly()) {
            return one;
        }
        if (one.mapping().storesAs(other.mapping())) {
            // During an online migration, only a compat type binds to the columns of both.
            return other.mapping().compat() && !one.mapping().compat() ? other : one;
        }
        return one.readOnly(("This query does not say which column its %s is for, and %s is stored differently from %s."
                        + " Bind IdColumn.toColumn(id) in native SQL, or use a parameter in HQL and Criteria")
                .formatted(one.mapping().type().getSimpleName(), one, other));
    }
}
