package dev.flakeid.hibernate.internal.type;

import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.relational.QualifiedTableName;
import org.hibernate.mapping.AggregateColumn;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Table;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.UnionSubclass;
import org.hibernate.mapping.Value;
import org.hibernate.type.CompositeType;
import org.hibernate.type.EntityType;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;

/** A column that holds IDs: an attribute's own, or a foreign key or audit column that took its type. */
public record MappedColumn(QualifiedTableName table, Identifier name, IdJdbcType type) {
    /** Returns an attribute's column; under table-per-class inheritance, the one in each table. */
    public static List<MappedColumn> of(Value value, @Nullable PersistentClass entity, IdJdbcType type) {
        Stream<Table> copies = entity == null
                ? Stream.empty()
                : entity.getSubclasses().stream()
                        .filter(UnionSubclass.class::isInstance)
                        .map(PersistentClass::getTable);
        return Stream.concat(Stream.of(value.getTable()), copies)
                .filter(Table::isPhysicalTable)
                .map(table -> of(table, value.getColumns().get(0), type))
                .toList();
    }

    private static MappedColumn of(Table table, Column column, IdJdbcType type) {
        return new MappedColumn(
                table.getQualifiedTableName(), new Identifier(column.getName(), column.isQuoted()), type);
    }

    /** Visits every such column of every table, with Hibernate's description of it. */
    public static void forEach(Metadata metadata, BiConsumer<MappedColumn, Column> action) {
        for (Table table : metadata.collectTableMappings()) {
            if (!table.isPhysicalTable()) {
                continue;
            }
            for (Column column : table.getColumns()) {
                if (column.getValue() == null || column instanceof AggregateColumn) {
                    continue;
                }
                List<Type> columnTypes = new ArrayList<>();
                flatten(column.getValue().getType(), metadata, columnTypes);
                int index = column.getTypeIndex();
                IdJdbcType type = index < columnTypes.size() ? IdJdbcType.of(columnTypes.get(index)) : null;
                if (type != null) {
                    action.accept(of(table, column, type), column);
                }
            }
        }
    }

    /** Returns the type of each column of the key that an association refers to. */
    public static List<Type> keyTypes(ToOne association, Metadata metadata) {
        List<Type> columnTypes = new ArrayList<>();
        flatten(referencedType((EntityType) association.getType(), metadata), metadata, columnTypes);
        return columnTypes;
    }

    private static void flatten(Type type, Metadata metadata, List<Type> columnTypes) {
        if (type instanceof EntityType association) {
            if (!association.isOneToOne()) {
                flatten(referencedType(association, metadata), metadata, columnTypes);
            }
        } else if (type instanceof CompositeType composite) {
            for (Type part : composite.getSubtypes()) {
                flatten(part, metadata, columnTypes);
            }
        } else if (!type.isCollectionType()) {
            columnTypes.add(type);
        }
    }

    private static Type referencedType(EntityType association, Metadata metadata) {
        String entity = association.getAssociatedEntityName();
        String uniqueKey = association.getRHSUniqueKeyPropertyName();
        return uniqueKey == null || association.isReferenceToPrimaryKey()
                ? metadata.getIdentifierType(entity)
                : metadata.getReferencedPropertyType(entity, uniqueKey);
    }

    public IdMapping mapping() {
        return type.mapping();
    }

    /** Gives generated DDL the exact length, and text a binary collation unless the user chose one. */
    public void define(Column column) {
        Storage storage = mapping().storage();
        if (column.getSqlTypeCode() == null) {
            column.setSqlTypeCode(type.getDefaultSqlTypeCode());
        }
        if (storage == Storage.BINARY || storage == Storage.TEXT) {
            column.setLength(mapping().columnSize());
        }
        // A columnDefinition that is more than a type has no safe place for a collation.
        boolean bareType = column.getSqlType() == null || column.getSqlType().matches("\\w+(\\(\\d+\\))?");
        if (storage == Storage.TEXT && column.getCollation() == null && bareType) {
            column.setCollation(type.vendor().binaryCollation());
        }
    }

    @Override
    public String toString() {
        return table.render() + "." + name.getText();
    }
}
