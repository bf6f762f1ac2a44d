package dev.flakeid.hibernate.internal.compat;

import dev.flakeid.hibernate.IdColumn;
import java.io.Serializable;
import java.sql.Types;
import org.hibernate.type.BasicTypeRegistry;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.java.ObjectJavaType;
import org.hibernate.type.descriptor.java.SerializableJavaType;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.ObjectJdbcType;

/**
 * Hands the driver one of its own objects, which {@link IdColumn#toColumn} returns during an online migration. As the
 * parameter of a native query, Hibernate would serialize it.
 */
final class DriverObjectJdbcType implements JdbcType {
    private static final long serialVersionUID = 1L;
    private static final JdbcType AS_IT_IS = new ObjectJdbcType(Types.OTHER);

    private DriverObjectJdbcType() {}

    /** Leaves the class alone where the application has a type for it. */
    static void register(BasicTypeRegistry types, Class<? extends Serializable> objectClass) {
        if (types.getRegisteredType(objectClass.getName()) == null) {
            types.register(
                    types.resolve(new SerializableJavaType<>(objectClass), new DriverObjectJdbcType()),
                    objectClass.getName());
        }
    }

    @Override
    public int getJdbcTypeCode() {
        return Types.OTHER;
    }

    @Override
    @SuppressWarnings("unchecked")
    public <X> ValueBinder<X> getBinder(JavaType<X> javaType) {
        return (ValueBinder<X>) AS_IT_IS.getBinder(ObjectJavaType.INSTANCE);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <X> ValueExtractor<X> getExtractor(JavaType<X> javaType) {
        return (ValueExtractor<X>) AS_IT_IS.getExtractor(ObjectJavaType.INSTANCE);
    }
}
