package dev.flakeid.hibernate.internal.adapt;

import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.ConvertedType;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.util.Objects;
import java.util.UUID;
import org.hibernate.boot.spi.MetadataBuildingContext;
import org.hibernate.dialect.Dialect;
import org.hibernate.mapping.AggregateColumn;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.ToOne;
import org.hibernate.type.BasicPluralType;
import org.hibernate.type.BasicType;
import org.hibernate.type.Type;
import org.hibernate.type.descriptor.java.BasicPluralJavaType;
import org.hibernate.type.spi.TypeConfiguration;

/**
 * Maps the IDs in an embeddable that is one JSON, XML or {@code @Struct} column. Hibernate writes and reads such a
 * column itself, without asking the parts' JDBC types, so each ID is converted to a class that Hibernate knows.
 */
public final class AggregateIds {
    private final MetadataBuildingContext context;
    private final TypeConfiguration types;
    private final Dialect dialect;

    private AggregateIds(MetadataBuildingContext context) {
        this.context = context;
        this.types = context.getMetadataCollector().getTypeConfiguration();
        this.dialect = context.getMetadataCollector().getDatabase().getDialect();
    }

    /** Must come before anything asks an embeddable for its type, as that keeps the types of its parts. */
    public static void convert(MetadataBuildingContext context) {
        AggregateIds ids = new AggregateIds(context);
        for (MappedAttribute attribute : MappedAttribute.all(context.getMetadataCollector())) {
            if (attribute.value() instanceof Component embeddable && embeddable.getAggregateColumn() != null) {
                ids.convertParts(embeddable, embeddable.getAggregateColumn());
            }
        }
    }

    private void convertParts(Component embeddable, AggregateColumn aggregate) {
        for (Property part : embeddable.getProperties()) {
            if (part.getValue() instanceof Component nested && nested.getAggregateColumn() == null) {
                convertParts(nested, aggregate);
            } else if (part.getValue() instanceof BasicValue value && value.getColumn() instanceof Column column) {
                convertPart(part, column, aggregate);
            } else if (part.getValue() instanceof ToOne association && association.getColumnSpan() > 0) {
                warnOfAssociation(embeddable, part, association);
            }
        }
    }

    private void convertPart(Property part, Column column, AggregateColumn aggregate) {
        Type declared = part.getType();
        IdJdbcType id =
                IdJdbcType.of(declared instanceof BasicPluralType<?, ?> list ? list.getElementType() : declared);
        if (id == null) {
            return;
        }
        id.requireWritable(part.getName());
        IdMapping mapping = id.mapping();
        boolean struct = aggregate.getComponent().getStructName() != null;
        Class<?> form = struct ? mapping.columnClass() : formInDocument(mapping);
        BasicValue value = new BasicValue(context, part.getValue().getTable());
        BasicType<?> type = struct ? asColumn(id) : inDocument(id, form);
        if (declared instanceof BasicPluralType<?, ?> list) {
            type = listOf(list, type, value);
        }
        String name = "dev.flakeid:" + UUID.randomUUID();
        types.getBasicTypeRegistry().register(type, name);
        value.setExplicitTypeName(name);

        boolean sameSql = struct || (form == mapping.columnClass() && form != String.class);
        Column converted = sameSql ? column : columnLike(column);
        value.addColumn(
                converted,
                part.getValue().isColumnInsertable(0),
                part.getValue().isColumnUpdateable(0));
        converted.setValue(value);
        value.resolve();
        part.setValue(value);
        if (!sameSql) {
            readFrom(aggregate, converted);
        }
    }

    /** This is a stored format. Bytes are written in hexadecimal, and all else as the application knows it. */
    private static Class<?> formInDocument(IdMapping mapping) {
        if (mapping.hasJdkType()) {
            // A query would cast the part to the UUID type, which on MariaDB does not take every ID.
            return mapping.type() == UUID.class && mapping.storage() != Storage.UUID ? String.class : mapping.type();
        }
        boolean asColumn = mapping.storage() == Storage.BINARY || (mapping.isNumber() && mapping.readsAsItsText());
        return asColumn ? mapping.columnClass() : String.class;
    }

    private BasicType<?> inDocument(IdJdbcType id, Class<?> form) {
        IdMapping mapping = id.mapping();
        if (mapping.type() == UUID.class && form == String.class) {
            return ConvertedType.of(
                    id.javaType(types), plain(form), Object::toString, text -> UUID.fromString((String) text));
        }
        if (mapping.hasJdkType()) {
            return ConvertedType.of(id.javaType(types), plain(form), mapping::canonical, stored -> stored);
        }
        return form == String.class
                ? ConvertedType.of(id.javaType(types), plain(form), mapping::print, mapping::of)
                : asColumn(id);
    }

    private BasicType<?> asColumn(IdJdbcType id) {
        IdMapping mapping = id.mapping();
        return ConvertedType.of(
                id.javaType(types), plain(mapping.columnClass()), mapping::toColumn, mapping::fromColumn);
    }

    private BasicType<?> plain(Class<?> form) {
        return Objects.requireNonNull(types.getBasicTypeForJavaType(form));
    }

    @SuppressWarnings("unchecked")
    private <E> BasicType<?> listOf(BasicPluralType<?, ?> declared, BasicType<E> element, BasicValue value) {
        return ((BasicPluralJavaType<E>) declared.getJavaTypeDescriptor())
                .resolveType(types, dialect, element, null, value);
    }

    /** A column's SQL type cannot change once it is known. */
    private Column columnLike(Column original) {
        Column column = new Column(original.getQuotedName());
        column.setNullable(original.isNullable());
        column.setAssignmentExpression(original.getAssignmentExpression());
        return column;
    }

    /** Gives queries the expression that takes this part out of the whole. */
    private void readFrom(AggregateColumn aggregate, Column part) {
        // The dialect expects the column to have worked out the name of its type.
        part.getSqlType(context.getMetadataCollector());
        String whole = aggregate.getAggregateReadExpressionTemplate(dialect);
        part.setCustomRead(dialect.getAggregateSupport()
                .aggregateComponentCustomReadExpression("", "", whole, part.getQuotedName(dialect), aggregate, part));
    }

    /** A foreign key has the very type of its target's key, and so cannot be converted. */
    private void warnOfAssociation(Component embeddable, Property part, ToOne association) {
        for (Type key : MappedColumn.keyTypes(association, context.getMetadataCollector())) {
            IdJdbcType id = IdJdbcType.of(key);
            if (id != null
                    && !(id.mapping().storage() == Storage.BIGINT
                            && id.mapping().readsAsItsText())) {
                Warnings.ofMapping(("%s.%s is an association inside one column, where Hibernate cannot write or read"
                                + " the key %s. Map the ID in its place, with @FlakeColumn")
                        .formatted(embeddable.getComponentClassName(), part.getName(), id));
            }
        }
    }
}
