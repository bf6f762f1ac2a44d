package dev.flakeid.hibernate.internal.compat;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import dev.flakeid.jdbc.PendingMigration;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.Join;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Table;
import org.hibernate.mapping.UnionSubclass;

/** Refuses a mapping that would fail on one side of an online migration's swap, while the old application serves. */
final class OnlineMappingCheck {
    private static final Set<Integer> INTEGERS = Set.of(Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT);

    private final Metadata metadata;
    private final Map<MappedColumn, PendingMigration> pending;

    OnlineMappingCheck(Metadata metadata, Map<MappedColumn, PendingMigration> pending) {
        this.metadata = metadata;
        this.pending = pending;
    }

    void run(Connection connection, SqlStringGenerationContext sql) throws SQLException {
        pending.forEach(this::checkIdColumn);
        for (Table table : metadata.collectTableMappings()) {
            if (table.isPhysicalTable()) {
                checkPlainNumbers(table, connection, sql);
            }
        }
    }

    private void checkIdColumn(MappedColumn column, PendingMigration migration) {
        boolean toUuid = migration instanceof PendingMigration.ToUuid;
        IdMapping mapping = column.mapping();
        if (!mapping.compat() || mapping.storage() != (toUuid ? Storage.UUID : Storage.BIGINT)) {
            throw refusal(
                    column,
                    "to %s, which %s cannot follow. Give it compat = true and %s"
                            .formatted(
                                    toUuid ? "uuid" : "bigint",
                                    mapping,
                                    toUuid ? "a 128-bit format in Storage.UUID" : "a 64-bit format in Storage.BIGINT"));
        }
        if (toUuid) {
            metadata.getEntityBindings().forEach(entity -> checkCasts(entity, column));
        }
    }

    /** In these two places Hibernate writes {@code cast(... as uuid)}, which does not suit an integer column. */
    private static void checkCasts(PersistentClass entity, MappedColumn column) {
        for (Join join : entity.getJoins()) {
            if (join.isOptional() && !join.isInverse() && isIn(join.getTable(), column)) {
                throw refusal(
                        column,
                        ("to uuid, and %s writes its table with a MERGE that casts to that type. If every entity has a"
                                        + " row there, say so with @SecondaryRow(optional = false). Or migrate offline")
                                .formatted(entity.getEntityName()));
            }
        }
        if (entity.getSubclasses().stream().anyMatch(UnionSubclass.class::isInstance)) {
            List<Table> union = entity.getSubclassClosure().stream()
                    .map(PersistentClass::getTable)
                    .filter(Table::isPhysicalTable)
                    .toList();
            if (union.stream().anyMatch(table -> isIn(table, column))
                    && !union.stream().allMatch(table -> hasColumn(table, column.name()))) {
                throw refusal(
                        column,
                        ("to uuid, and not every table of %s has it, so their UNION casts a null to that type."
                                        + " Migrate offline")
                                .formatted(entity.getEntityName()));
            }
        }
    }

    /** An attribute that holds a reference as a mere number would work until the swap, or until the first flake. */
    private void checkPlainNumbers(Table table, Connection connection, SqlStringGenerationContext sql)
            throws SQLException {
        for (Column column : table.getColumns()) {
            Integer type = column.getSqlTypeCode();
            if (type == null || !INTEGERS.contains(type) || holdsIds(table, column)) {
                continue;
            }
            CatalogColumn name = CatalogColumn.of(connection, table.getQualifiedTableName(), nameOf(column), sql);
            Optional<PendingMigration> migration = name.readPending(connection);
            if (migration.isPresent() && (type != Types.BIGINT || migration.get() instanceof PendingMigration.ToUuid)) {
                throw refusal(
                        name,
                        "to a type that its attribute cannot hold. Give that the type of the key, and"
                                + " @FlakeColumn(compat = true) or @FlakeId(compat = true)");
            }
        }
    }

    private boolean holdsIds(Table table, Column column) {
        return pending.keySet().stream()
                .anyMatch(id -> isIn(table, id) && id.name().equals(nameOf(column)));
    }

    private static boolean isIn(Table table, MappedColumn column) {
        return column.table().equals(table.getQualifiedTableName());
    }

    private static boolean hasColumn(Table table, Identifier name) {
        return table.getColumns().stream().map(OnlineMappingCheck::nameOf).anyMatch(name::equals);
    }

    private static Identifier nameOf(Column column) {
        return new Identifier(column.getName(), column.isQuoted());
    }

    private static FlakeException refusal(Object column, String rest) {
        return new FlakeException(ErrorCode.INVALID_MAPPING, "The column " + column + " is being migrated " + rest);
    }
}
