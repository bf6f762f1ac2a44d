package dev.flakeid.hibernate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.type.BasicTypeRegistry;
import org.hibernate.type.descriptor.java.spi.JavaTypeRegistry;
import org.hibernate.type.spi.TypeConfiguration;

/**
 * Tells Hibernate how to bind an ID of which it knows only the class, as in a native query. It is bound as the
 * attributes of that class are stored. Where they differ, it is refused: a guess could match nothing, or the wrong row.
 */
final class QueryTypes {
    private QueryTypes() {}

    static void register(TypeConfiguration types, List<MappedColumn> columns) {
        Map<Class<?>, IdJdbcType> first = new LinkedHashMap<>();
        Map<Class<?>, IdJdbcType> refusing = new LinkedHashMap<>();
        for (MappedColumn column : columns) {
            IdMapping mapping = column.mapping();
            if (mapping.hasJdkType()) {
                continue;
            }
            IdJdbcType earlier = first.computeIfAbsent(mapping.type(), type -> column.type());
            if (!earlier.mapping().storesAs(mapping)) {
                refusing.putIfAbsent(mapping.type(), earlier.readOnly(ambiguity(earlier.mapping(), mapping)));
            }
        }
        first.putAll(refusing);

        JavaTypeRegistry javaTypes = types.getJavaTypeRegistry();
        BasicTypeRegistry basicTypes = types.getBasicTypeRegistry();
        javaTypes.addDescriptor(new IdArrayJavaType(BoundIdJavaType.INSTANCE));
        first.forEach((type, jdbcType) -> {
            IdJavaType javaType = new IdJavaType(jdbcType);
            javaTypes.addDescriptor(javaType);
            javaTypes.addDescriptor(new IdArrayJavaType(javaType));
            basicTypes.register(basicTypes.resolve(javaType, jdbcType), type.getName());
        });
    }

    private static String ambiguity(IdMapping one, IdMapping other) {
        return ("This query does not say which column its %s is for, and %s is stored differently from %s."
                        + " Bind IdColumn.toColumn(id) in native SQL, or use a parameter in HQL and Criteria")
                .formatted(one.type().getSimpleName(), one, other);
    }
}
