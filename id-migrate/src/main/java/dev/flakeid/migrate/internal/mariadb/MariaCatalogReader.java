package dev.flakeid.migrate.internal.mariadb;

import static java.util.Objects.requireNonNull;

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
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads the {@link Catalog} of a MariaDB database, and of the others that are tied to it by foreign keys or views. */
final class MariaCatalogReader {
    private static final String NOT_SYSTEM =
            "table_schema NOT IN ('mysql', 'information_schema', 'performance_schema', 'sys')";

    private final MariaDatabase database;
    private final SqlRunner sql;

    MariaCatalogReader(MariaDatabase database) {
        this.database = database;
        this.sql = database.sql();
    }

    Catalog read(String current, Set<String> named) {
        List<Reference> references = StandardCatalog.foreignKeys(sql.rows("""
                SELECT table_schema, table_name, constraint_name, column_name, referenced_table_schema AS parent_schema,
                    referenced_table_name AS parent_table, referenced_column_name AS parent_column
                FROM information_schema.key_column_usage WHERE referenced_table_name IS NOT NULL AND %s
                ORDER BY table_schema, table_name, constraint_name, ordinal_position""".formatted(NOT_SYSTEM)));
        List<Row> viewRows = sql.rows(
                "SELECT table_schema, table_name, view_definition FROM information_schema.views WHERE " + NOT_SYSTEM);
        Set<String> schemas = new TreeSet<>(named);
        schemas.add(current);
        boolean grew = true;
        while (grew) {
            grew = addTiedSchemas(schemas, references, viewRows);
        }

        Map<TableName, Catalog.Table> tables = new TreeMap<>();
        Map<TableName, Catalog.View> views = new TreeMap<>();
        Set<TableName> names = new HashSet<>();
        List<Catalog.Routine> routines = new ArrayList<>();
        for (String schema : schemas) {
            Map<TableName, List<Column>> columns = columns(schema);
            Map<TableName, List<String>> keys = StandardCatalog.primaryKeys(sql.rows("""
                    SELECT table_schema, table_name, column_name FROM information_schema.statistics
                    WHERE table_schema = ? AND index_name = 'PRIMARY' ORDER BY seq_in_index""", schema));
            for (Row row : sql.rows(
                    "SELECT table_schema, table_name, table_type FROM information_schema.tables WHERE table_schema = ?",
                    schema)) {
                TableName name = row.table();
                names.add(name);
                if (Set.of("BASE TABLE", "SYSTEM VERSIONED").contains(row.text("table_type"))) {
                    tables.put(
                            name,
                            new Catalog.Table(
                                    name,
                                    columns.getOrDefault(name, List.of()),
                                    keys.getOrDefault(name, List.of()),
                                    List.of(),
                                    false,
                                    true,
                                    !schema.equals(current)));
                }
            }
            database.viewQueries(Set.of(schema))
                    .forEach((name, query) ->
                            views.put(name, new Catalog.View(name, columns.getOrDefault(name, List.of()), query)));
            routines.addAll(routines(schema));
        }
        List<Reference> known = references.stream()
                .filter(reference -> tables.containsKey(reference.child()) && tables.containsKey(reference.parent()))
                .map(reference -> withTrueSpelling(reference, requireNonNull(tables.get(reference.parent()))))
                .toList();
        return new Catalog(current, tables, known, views, routines, names);
    }

    /** A foreign key that was created before its parent names the parent's columns in whatever case was typed. */
    private static Reference withTrueSpelling(Reference reference, Catalog.Table parent) {
        List<String> columns = reference.parentColumns().stream()
                .map(typed -> parent.columns().stream()
                        .map(Column::name)
                        .filter(typed::equalsIgnoreCase)
                        .findFirst()
                        .orElse(typed))
                .toList();
        return new Reference(
                reference.constraint(), reference.child(), reference.childColumns(), reference.parent(), columns);
    }

    private boolean addTiedSchemas(Set<String> schemas, List<Reference> references, List<Row> views) {
        int before = schemas.size();
        for (Reference reference : references) {
            if (schemas.contains(reference.child().schema())
                    || schemas.contains(reference.parent().schema())) {
                schemas.addAll(
                        List.of(reference.child().schema(), reference.parent().schema()));
            }
        }
        for (Row view : views) {
            if (schemas.stream()
                    .anyMatch(schema -> view.text("view_definition").contains(database.quote(schema) + "."))) {
                schemas.add(view.text("table_schema"));
            }
        }
        return schemas.size() > before;
    }

    private Map<TableName, List<Column>> columns(String schema) {
        List<Row> rows = sql.rows("""
                SELECT table_schema, table_name, column_name, data_type, column_type, nullif(column_default, 'NULL') AS column_default,
                    extra LIKE '%auto_increment%' AS is_identity, is_generated <> 'NEVER' AS is_generated,
                    extra LIKE '%on update%' AS is_self_updating, 0 AS is_array, 0 AS is_domain, 0 AS is_inherited
                FROM information_schema.columns WHERE table_schema = ? ORDER BY ordinal_position""", schema);
        return StandardCatalog.columns(
                rows,
                row -> new Column(
                        row.table().column(row.text("column_name")),
                        row.text("column_type"),
                        kindOf(row.text("data_type"), row.text("column_type")),
                        row.nullable("column_default"),
                        StandardCatalog.sequenceIn(row.nullable("column_default"), database.syntax()),
                        row.traits()));
    }

    /** MariaDB's {@code JSON} is another name for {@code longtext}. */
    private static Column.Kind kindOf(String type, String fullType) {
        return switch (type) {
            case "tinyint", "smallint", "mediumint", "int" -> Column.Kind.INTEGER;
            case "bigint" -> fullType.contains("unsigned") ? Column.Kind.INTEGER : Column.Kind.BIGINT;
            case "binary", "varbinary" -> fullType.endsWith("(16)") ? Column.Kind.UUID : Column.Kind.BINARY;
            case "decimal" -> Column.Kind.DECIMAL;
            case "float", "double" -> Column.Kind.FLOAT;
            case "char", "varchar", "tinytext", "text", "mediumtext" -> Column.Kind.TEXT;
            case "longtext" -> Column.Kind.JSON;
            default -> type.matches(".*(blob|geom|point|line|polygon).*") ? Column.Kind.BINARY : Column.Kind.OTHER;
        };
    }

    private List<Catalog.Routine> routines(String schema) {
        List<Catalog.Routine> routines = new ArrayList<>();
        for (Row row : sql.rows("""
                SELECT routine_type AS kind, routine_name AS name, NULL AS on_table, routine_definition AS body,
                    (SELECT group_concat(concat_ws(' ', parameter_name, data_type) SEPARATOR ', ') FROM information_schema.parameters p
                    WHERE specific_schema = ? AND p.specific_name = r.specific_name) AS parameters
                FROM information_schema.routines r WHERE routine_schema = ?
                UNION ALL SELECT 'TRIGGER', trigger_name, event_object_table, action_statement, NULL
                FROM information_schema.triggers WHERE trigger_schema = ?
                UNION ALL SELECT 'EVENT', event_name, NULL, event_definition, NULL FROM information_schema.events WHERE event_schema = ?
                ORDER BY kind, name""", schema, schema, schema, schema)) {
            TableName name = new TableName(schema, row.text("name"));
            String kind = row.text("kind");
            routines.add(new Catalog.Routine(
                    FindingKind.valueOf(kind.replace(' ', '_')).of(name),
                    name,
                    row.nullable("body") == null ? null : row.describe("parameters") + "\n" + row.text("body"),
                    Stream.ofNullable(row.nullable("on_table"))
                            .map(table -> new TableName(schema, table))
                            .toList(),
                    false,
                    kind));
        }
        return routines;
    }
}
