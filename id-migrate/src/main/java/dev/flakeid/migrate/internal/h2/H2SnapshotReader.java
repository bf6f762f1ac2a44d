package dev.flakeid.migrate.internal.h2;

import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.standard.StandardSnapshotReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Reads the {@link SchemaSnapshot} of some H2 schemas. */
final class H2SnapshotReader extends StandardSnapshotReader {
    H2SnapshotReader(SqlRunner sql, String schemas) {
        super(sql, schemas);
    }

    SchemaSnapshot read() {
        readTables();
        readConstraintsAndIndexes();
        rows("""
                SELECT t.*, event_object_schema AS table_schema, event_object_table AS table_name, trigger_name AS name
                FROM INFORMATION_SCHEMA.triggers t WHERE event_object_schema IN (SCHEMAS) ORDER BY event_manipulation""")
                .forEach(row -> putMember(
                        row,
                        "trigger",
                        "properties",
                        "event_manipulation",
                        "action_orientation",
                        "action_timing",
                        "java_class",
                        "remarks"));
        rows("""
                SELECT s.*, synonym_for_schema AS table_schema, synonym_for AS table_name, synonym_name AS name
                FROM INFORMATION_SCHEMA.synonyms s WHERE synonym_for_schema IN (SCHEMAS) ORDER BY synonym_schema""").forEach(row -> putMember(row, "synonym", "properties", "synonym_schema", "remarks"));
        rows("SELECT * FROM INFORMATION_SCHEMA.rights WHERE table_schema IN (SCHEMAS) AND table_name <> '' ORDER BY grantee")
                .forEach(row -> put(row, "grants", "grantee", "rights"));
        return facts;
    }

    private void readTables() {
        Set<TableName> views = new HashSet<>();
        for (Row row : rows("SELECT * FROM INFORMATION_SCHEMA.views WHERE table_schema IN (SCHEMAS)")) {
            views.add(row.table());
            put(row, "definition", "view_definition");
            put(row, "status", "status");
        }
        Set<TableName> lasting = new HashSet<>();
        for (Row row : rows(
                "SELECT * FROM INFORMATION_SCHEMA.tables WHERE table_schema IN (SCHEMAS) AND table_type NOT LIKE '%TEMPORARY'")) {
            lasting.add(row.table());
            put(row, "properties", "table_type", "storage_type", "remarks");
        }
        for (Row row : rows(
                "SELECT c.*, column_name AS name FROM INFORMATION_SCHEMA.columns c WHERE table_schema IN (SCHEMAS)")) {
            if (views.contains(row.table())) {
                putMember(row, "column", "position", "ordinal_position");
            } else if (lasting.contains(row.table())) {
                putMember(
                        row,
                        "column",
                        "type",
                        "data_type",
                        "domain_name",
                        "character_maximum_length",
                        "numeric_precision",
                        "numeric_scale",
                        "datetime_precision");
                putMember(row, "column", "default", "column_default");
                putMember(row, "column", "identity", "identity_generation", "identity_increment", "default_on_null");
                putMember(
                        row,
                        "column",
                        "properties",
                        "ordinal_position",
                        "is_nullable",
                        "generation_expression",
                        "column_on_update",
                        "is_visible",
                        "remarks");
            }
        }
    }

    /** H2 names the indexes that it makes for constraints itself, and anew each time. */
    private void readConstraintsAndIndexes() {
        Map<TableName, Row> constraints = new HashMap<>();
        for (Row row : rows(
                "SELECT c.*, constraint_name AS name FROM INFORMATION_SCHEMA.table_constraints c WHERE table_schema IN (SCHEMAS)")) {
            constraints.put(row.table("constraint_schema", "constraint_name"), row);
            putMember(row, "constraint", "properties", "constraint_type", "remarks");
        }
        rows("SELECT k.*, constraint_name AS name FROM INFORMATION_SCHEMA.key_column_usage k WHERE table_schema IN (SCHEMAS) ORDER BY ordinal_position")
                .forEach(
                        row -> putMember(row, "constraint", "columns", "column_name", "position_in_unique_constraint"));
        for (Row row : rows("""
                SELECT constraint_schema, constraint_name, 'rules' AS facet,
                    concat_ws(', ', unique_constraint_name, 'on update ' || update_rule, 'on delete ' || delete_rule) AS content
                FROM INFORMATION_SCHEMA.referential_constraints
                UNION ALL SELECT constraint_schema, constraint_name, 'definition', check_clause FROM INFORMATION_SCHEMA.check_constraints""")) {
            Row constraint = constraints.get(row.table("constraint_schema", "constraint_name"));
            if (constraint != null) {
                facts.put(
                        constraint.table(),
                        SchemaSnapshot.aspect("constraint", constraint.text("name"), row.text("facet")),
                        row.text("content"));
            }
        }
        Set<TableName> named = new HashSet<>();
        for (Row row : rows(
                "SELECT i.*, index_name AS name FROM INFORMATION_SCHEMA.indexes i WHERE table_schema IN (SCHEMAS) AND NOT is_generated")) {
            named.add(row.table("index_schema", "index_name"));
            putMember(row, "index", "properties", "index_type_name", "remarks");
        }
        rows(
                        "SELECT i.*, index_name AS name FROM INFORMATION_SCHEMA.index_columns i WHERE table_schema IN (SCHEMAS) ORDER BY ordinal_position")
                .stream()
                .filter(row -> named.contains(row.table("index_schema", "index_name")))
                .forEach(row ->
                        putMember(row, "index", "columns", "column_name", "ordering_specification", "null_ordering"));
    }
}
