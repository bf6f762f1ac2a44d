package dev.flakeid.migrate.internal.postgresql;

import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.request.FindingKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the {@link Catalog} of a PostgreSQL database. */
public final class PgCatalogReader {
    private static final String USER_SCHEMA = "n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'";

    private final SqlRunner sql;

    PgCatalogReader(SqlRunner sql) {
        this.sql = sql;
    }

    /** SQL that is true where an object belongs to an extension. */
    public static String inExtension(String catalog, String oid) {
        return "EXISTS (SELECT FROM pg_depend e WHERE e.classid = '%s'::regclass AND e.objid = %s AND e.deptype = 'e')"
                .formatted(catalog, oid);
    }

    /** SQL for the names of a table's columns with these numbers, in their order. */
    static String columnNames(String table, String numbers) {
        return """
                ARRAY(SELECT attname::text FROM unnest(%s) WITH ORDINALITY u(number, place)
                    JOIN pg_attribute ON attrelid = %s AND attnum = number ORDER BY place)""".formatted(numbers, table);
    }

    Catalog read(String defaultSchema) {
        List<Row> relations =
                sql.rows("""
                SELECT c.oid, nspname, relname, relkind,
                    (SELECT %s FROM pg_constraint WHERE conrelid = c.oid AND contype = 'p') AS primary_key,
                    ARRAY(SELECT inhparent::text FROM pg_inherits WHERE inhrelid = c.oid) AS parents,
                    relkind <> 'f' AND has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')
                        AND NOT row_security_active(c.oid) AS readable,
                    relkind = 'f' OR %s AS is_foreign,
                    CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid) END AS query
                FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE %s
                """.formatted(columnNames("c.oid", "conkey"), inExtension("pg_class", "c.oid"), USER_SCHEMA));
        Map<String, TableName> names = new HashMap<>();
        relations.forEach(row -> names.put(row.text("oid"), row.table("nspname", "relname")));
        Map<TableName, List<Column>> columns = columns(names);
        Map<TableName, Catalog.Table> tables = new TreeMap<>();
        Map<TableName, Catalog.View> views = new TreeMap<>();
        for (Row row : relations) {
            TableName name = row.table("nspname", "relname");
            List<Column> own = columns.getOrDefault(name, List.of());
            switch (row.text("relkind")) {
                case "r", "p", "f" ->
                    tables.put(
                            name,
                            new Catalog.Table(
                                    name,
                                    own,
                                    row.list("primary_key"),
                                    known(row.list("parents"), names),
                                    row.text("relkind").equals("p"),
                                    row.flag("readable"),
                                    row.flag("is_foreign")));
                case "v", "m" ->
                    views.put(
                            name,
                            new Catalog.View(
                                    name, own, row.text("query").strip().replaceFirst(";$", "")));
                default -> {}
            }
        }
        return new Catalog(
                defaultSchema, tables, foreignKeys(names), views, routines(names), Set.copyOf(names.values()));
    }

    private Map<TableName, List<Column>> columns(Map<String, TableName> names) {
        List<Row> rows = sql.rows("""
                WITH RECURSIVE plain(type, base, is_domain, is_array) AS (
                    SELECT DISTINCT atttypid, atttypid, false, false FROM pg_attribute WHERE attnum > 0
                    UNION ALL
                    SELECT type, CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END,
                        is_domain OR typtype = 'd', is_array OR typtype <> 'd'
                    FROM plain JOIN pg_type ON oid = base WHERE typtype = 'd' OR typcategory = 'A')
                SELECT attrelid, attname, format_type(atttypid, atttypmod) AS type, t.typname, is_domain, is_array,
                    attidentity <> '' AS is_identity, attgenerated <> '' AS is_generated, attinhcount > 0 AS is_inherited,
                    false AS is_self_updating, pg_get_expr(adbin, adrelid) AS default_value,
                    CASE WHEN attidentity <> '' THEN
                        (SELECT min(objid) FROM pg_depend JOIN pg_attribute r ON r.attrelid = refobjid AND r.attnum = refobjsubid
                        WHERE classid = 'pg_class'::regclass AND refclassid = 'pg_class'::regclass AND deptype = 'i'
                            AND refobjid IN (c.oid, pg_partition_root(c.oid)) AND r.attname = a.attname)
                    WHEN d.oid IS NOT NULL THEN
                        (SELECT min(refobjid) FROM pg_depend JOIN pg_sequence ON seqrelid = refobjid
                        WHERE classid = 'pg_attrdef'::regclass AND objid = d.oid AND refclassid = 'pg_class'::regclass)
                    END AS sequence
                FROM pg_attribute a JOIN pg_class c ON c.oid = attrelid JOIN pg_namespace n ON n.oid = relnamespace
                JOIN plain ON plain.type = atttypid
                JOIN pg_type t ON t.oid = base AND t.typtype <> 'd' AND t.typcategory <> 'A'
                LEFT JOIN pg_attrdef d ON adrelid = attrelid AND adnum = attnum
                WHERE attnum > 0 AND NOT attisdropped AND relkind IN ('r', 'p', 'f', 'v', 'm') AND %s
                ORDER BY attrelid, attnum""".formatted(USER_SCHEMA));
        Map<TableName, List<Column>> columns = new HashMap<>();
        for (Row row : rows) {
            TableName table = names.get(row.text("attrelid"));
            if (table != null) {
                Set<Column.Trait> traits = row.traits();
                columns.computeIfAbsent(table, key -> new ArrayList<>())
                        .add(new Column(
                                table.column(row.text("attname")),
                                row.text("type"),
                                kindOf(row.text("typname"), traits.contains(Column.Trait.DOMAIN)),
                                row.nullable("default_value"),
                                names.get(row.nullable("sequence")),
                                traits));
            }
        }
        return columns;
    }

    private static Column.Kind kindOf(String type, boolean domain) {
        return switch (type) {
            case "int2", "int4" -> Column.Kind.INTEGER;
            case "int8" -> domain ? Column.Kind.INTEGER : Column.Kind.BIGINT;
            case "uuid" -> Column.Kind.UUID;
            case "numeric" -> Column.Kind.DECIMAL;
            case "float4", "float8" -> Column.Kind.FLOAT;
            case "text", "varchar", "bpchar", "citext", "xml" -> Column.Kind.TEXT;
            case "json", "jsonb" -> Column.Kind.JSON;
            default -> Column.Kind.OTHER;
        };
    }

    /** A partition's copy of its root's foreign key is left out, and so is a period, which is covered and not equalled. */
    private List<Reference> foreignKeys(Map<String, TableName> names) {
        List<Reference> references = new ArrayList<>();
        for (Row row : sql.rows(
                """
                SELECT conname, conrelid, confrelid, %s AS child_columns, %s AS parent_columns
                FROM pg_constraint k, LATERAL (
                    SELECT cardinality(conkey) - CASE to_jsonb(k) ->> 'conperiod' WHEN 'true' THEN 1 ELSE 0 END AS size) key
                WHERE contype = 'f' AND conparentid = 0 ORDER BY oid
                """.formatted(columnNames("conrelid", "conkey[:size]"), columnNames("confrelid", "confkey[:size]")))) {
            TableName child = names.get(row.text("conrelid"));
            TableName parent = names.get(row.text("confrelid"));
            if (child != null && parent != null) {
                references.add(new Reference(
                        row.text("conname"), child, row.list("child_columns"), parent, row.list("parent_columns")));
            }
        }
        return references;
    }

    private List<Catalog.Routine> routines(Map<String, TableName> names) {
        List<Catalog.Routine> routines = new ArrayList<>();
        for (Row row :
                sql.rows("""
                SELECT p.oid, nspname, proname, provolatile = 'i' AS is_immutable, %s AS overload,
                    pg_get_function_arguments(p.oid) AS arguments, pg_get_function_result(p.oid) AS result,
                    CASE WHEN prokind <> 'a' AND lanname NOT IN ('c', 'internal') THEN
                        CASE prosrc WHEN '' THEN pg_get_functiondef(p.oid) ELSE prosrc END
                    END AS body,
                    ARRAY(SELECT tgrelid::text FROM pg_trigger WHERE tgfoid = p.oid) AS tables,
                    ARRAY(SELECT replace(encode(tgargs, 'escape'), '\\000', ' ') FROM pg_trigger WHERE tgfoid = p.oid) AS trigger_arguments
                FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace JOIN pg_language l ON l.oid = prolang
                WHERE %s AND NOT %s  ORDER BY nspname, proname, p.oid
                """.formatted(PgSnapshotReader.OVERLOAD, USER_SCHEMA, inExtension("pg_proc", "p.oid")))) {
            TableName name = row.table("nspname", "proname");
            String source = row.nullable("body") == null
                    ? null
                    : String.join(
                            "\n",
                            row.describe("arguments", "result"),
                            String.join(" ", row.list("trigger_arguments")),
                            row.text("body"));
            routines.add(new Catalog.Routine(
                    FindingKind.FUNCTION.of(name + row.text("overload")),
                    name,
                    source,
                    known(row.list("tables"), names),
                    row.flag("is_immutable"),
                    row.text("oid")));
        }
        return routines;
    }

    private static List<TableName> known(List<String> oids, Map<String, TableName> names) {
        return oids.stream().flatMap(oid -> Stream.ofNullable(names.get(oid))).toList();
    }
}
