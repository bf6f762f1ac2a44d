package dev.flakeid.migrate.internal.h2;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.standard.StandardCatalog;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Reads the {@link Catalog} of an H2 database. */
final class H2CatalogReader {
    private static final String USER_SCHEMA = "upper(table_schema) NOT IN ('INFORMATION_SCHEMA', 'PG_CATALOG')";

    private final SqlRunner sql;

    H2CatalogReader(SqlRunner sql) {
        this.sql = sql;
    }

    Catalog read(String defaultSchema) {
        Map<TableName, List<Column>> columns = columns();
        Map<TableName, List<String>> keys = StandardCatalog.primaryKeys(sql.rows("""
                SELECT k.table_schema, k.table_name, column_name FROM INFORMATION_SCHEMA.key_column_usage k
                JOIN INFORMATION_SCHEMA.table_constraints c USING (constraint_schema, constraint_name)
                WHERE constraint_type = 'PRIMARY KEY' ORDER BY ordinal_position"""));
        Map<TableName, Catalog.Table> tables = new TreeMap<>();
        Set<TableName> names = new HashSet<>();
        for (Row row : sql.rows("SELECT * FROM INFORMATION_SCHEMA.tables WHERE " + USER_SCHEMA)) {
            TableName name = row.table();
            names.add(name);
            if (row.text("table_type").equals("BASE TABLE")) {
                boolean linked = row.text("storage_type").equals("TABLE LINK");
                tables.put(
                        name,
                        new Catalog.Table(
                                name,
                                columns.getOrDefault(name, List.of()),
                                keys.getOrDefault(name, List.of()),
                                List.of(),
                                false,
                                !linked,
                                linked));
            }
        }
        sql.rows("SELECT * FROM INFORMATION_SCHEMA.sequences")
                .forEach(row -> names.add(row.table("sequence_schema", "sequence_name")));
        Map<TableName, Catalog.View> views = new TreeMap<>();
        for (Row row : sql.rows("SELECT * FROM INFORMATION_SCHEMA.views WHERE " + USER_SCHEMA)) {
            views.put(
                    row.table(),
                    new Catalog.View(
                            row.table(), columns.getOrDefault(row.table(), List.of()), row.text("view_definition")));
        }
        return new Catalog(defaultSchema, tables, foreignKeys(), views, triggers(), names);
    }

    private Map<TableName, List<Column>> columns() {
        List<Row> rows = sql.rows("""
                SELECT table_schema, table_name, column_name, upper(data_type) AS data_type, domain_name, column_default, is_identity,
                    is_generated <> 'NEVER' AS is_generated, domain_name IS NOT NULL AS is_domain, FALSE AS is_array, FALSE AS is_inherited,
                    column_on_update IS NOT NULL AS is_self_updating
                FROM INFORMATION_SCHEMA.columns WHERE %s ORDER BY ordinal_position""".formatted(USER_SCHEMA));
        return StandardCatalog.columns(
                rows,
                row -> new Column(
                        row.table().column(row.text("column_name")),
                        Objects.requireNonNullElse(row.nullable("domain_name"), row.text("data_type")),
                        kindOf(row.text("data_type"), row.flag("is_domain")),
                        row.nullable("column_default"),
                        StandardCatalog.sequenceIn(row.nullable("column_default"), new H2Syntax()),
                        row.traits()));
    }

    private static Column.Kind kindOf(String type, boolean domain) {
        return switch (type) {
            case "TINYINT", "SMALLINT", "INTEGER" -> Column.Kind.INTEGER;
            case "BIGINT" -> domain ? Column.Kind.INTEGER : Column.Kind.BIGINT;
            case "UUID" -> Column.Kind.UUID;
            case "NUMERIC", "DECFLOAT" -> Column.Kind.DECIMAL;
            case "REAL", "DOUBLE PRECISION" -> Column.Kind.FLOAT;
            case "JSON" -> Column.Kind.JSON;
            case "JAVA_OBJECT" -> Column.Kind.BINARY;
            default ->
                type.startsWith("BINARY")
                        ? Column.Kind.BINARY
                        : type.contains("CHAR") ? Column.Kind.TEXT : Column.Kind.OTHER;
        };
    }

    /** H2 builds each of these tables anew for every row of a join, so they are read once and joined here. */
    private List<Reference> foreignKeys() {
        Map<TableName, List<Row>> columns =
                sql.rows("SELECT * FROM INFORMATION_SCHEMA.key_column_usage ORDER BY ordinal_position").stream()
                        .collect(groupingBy(row -> row.table("constraint_schema", "constraint_name")));
        List<Reference> references = new ArrayList<>();
        for (Row key : sql.rows(
                "SELECT * FROM INFORMATION_SCHEMA.referential_constraints ORDER BY constraint_schema, constraint_name")) {
            List<Row> child = requireNonNull(columns.get(key.table("constraint_schema", "constraint_name")));
            List<Row> parent =
                    requireNonNull(columns.get(key.table("unique_constraint_schema", "unique_constraint_name")));
            references.add(new Reference(
                    key.text("constraint_name"),
                    child.get(0).table(),
                    child.stream().map(row -> row.text("column_name")).toList(),
                    parent.get(0).table(),
                    child.stream()
                            .map(row -> parent.get((int) row.number("position_in_unique_constraint") - 1)
                                    .text("column_name"))
                            .toList()));
        }
        return references;
    }

    private List<Catalog.Routine> triggers() {
        return sql
                .rows(
                        "SELECT DISTINCT trigger_schema, trigger_name, event_object_schema, event_object_table FROM INFORMATION_SCHEMA.triggers")
                .stream()
                .map(row -> new Catalog.Routine(
                        FindingKind.TRIGGER.of(row.table("trigger_schema", "trigger_name")),
                        row.table("trigger_schema", "trigger_name"),
                        null,
                        List.of(row.table("event_object_schema", "event_object_table")),
                        false,
                        row.text("trigger_name")))
                .toList();
    }
}
