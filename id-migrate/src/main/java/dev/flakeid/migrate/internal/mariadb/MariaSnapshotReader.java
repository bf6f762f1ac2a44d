package dev.flakeid.migrate.internal.mariadb;

import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.standard.StandardSnapshotReader;
import java.util.Locale;

/** Reads the {@link SchemaSnapshot} of some MariaDB databases. */
final class MariaSnapshotReader extends StandardSnapshotReader {
    MariaSnapshotReader(SqlRunner sql, String schemas) {
        super(sql, schemas);
    }

    SchemaSnapshot read() {
        readTables();
        readConstraints();
        readPrograms();
        rows("""
                SELECT table_schema, table_name, concat_ws(' ', grantee, privilege_type, is_grantable) AS granted
                FROM information_schema.table_privileges WHERE table_schema IN (SCHEMAS)
                UNION ALL SELECT table_schema, table_name, concat_ws(' ', grantee, privilege_type, column_name, is_grantable)
                FROM information_schema.column_privileges WHERE table_schema IN (SCHEMAS) ORDER BY granted""").forEach(row -> put(row, "grants", "granted"));
        return facts;
    }

    private void readTables() {
        // A copy of an Aria table spells out the page_checksum that it had by default.
        rows("""
                SELECT t.*, trim(regexp_replace(create_options, 'page_checksum=. ?', '')) AS options
                FROM information_schema.tables t WHERE table_schema IN (SCHEMAS)""")
                .forEach(row ->
                        put(row, "properties", "table_type", "engine", "table_collation", "options", "table_comment"));
        for (Row row : rows("""
                SELECT c.*, column_name AS name, nullif(column_default, 'NULL') AS given, trim(replace(replace(extra, 'auto_increment', ''), ',', '')) AS flags,
                    IF(extra LIKE '%auto_increment%', 'auto_increment', NULL) AS identity
                FROM information_schema.columns c WHERE table_schema IN (SCHEMAS)""")) {
            // A view's columns take their types and defaults from its tables.
            if (String.valueOf(facts.values()
                            .get(new SchemaSnapshot.Key(row.table().toString(), "properties")))
                    .contains("=VIEW")) {
                putMember(row, "column", "position", "ordinal_position");
                continue;
            }
            putMember(row, "column", "type", "column_type");
            putMember(row, "column", "default", "given");
            putMember(row, "column", "identity", "identity");
            putMember(row, "column", "comment", "column_comment");
            putMember(
                    row,
                    "column",
                    "properties",
                    "ordinal_position",
                    "is_nullable",
                    "collation_name",
                    "flags",
                    "generation_expression");
        }
        rows("SELECT s.*, index_name AS name FROM information_schema.statistics s WHERE table_schema IN (SCHEMAS) ORDER BY seq_in_index")
                .forEach(row -> putMember(
                        row,
                        "index",
                        "columns",
                        "column_name",
                        "sub_part",
                        "collation",
                        "non_unique",
                        "index_type",
                        "index_comment"));
        rows("SELECT p.*, partition_name AS name FROM information_schema.partitions p WHERE table_schema IN (SCHEMAS) AND partition_name IS NOT NULL")
                .forEach(row -> putMember(
                        row,
                        "partition",
                        "bounds",
                        "partition_method",
                        "partition_expression",
                        "partition_description"));
    }

    private void readConstraints() {
        rows("""
                SELECT k.*, constraint_name AS name, lower(referenced_column_name) AS parent_column
                FROM information_schema.key_column_usage k
                WHERE table_schema IN (SCHEMAS) AND referenced_table_name IS NOT NULL ORDER BY ordinal_position""")
                .forEach(row -> putMember(
                        row,
                        "foreign key",
                        "columns",
                        "column_name",
                        "referenced_table_schema",
                        "referenced_table_name",
                        "parent_column"));
        rows("""
                SELECT r.*, constraint_schema AS table_schema, constraint_name AS name
                FROM information_schema.referential_constraints r WHERE constraint_schema IN (SCHEMAS)""").forEach(row -> putMember(row, "foreign key", "rules", "update_rule", "delete_rule"));
        rows("""
                SELECT c.*, constraint_schema AS table_schema, constraint_name AS name
                FROM information_schema.check_constraints c WHERE constraint_schema IN (SCHEMAS) ORDER BY check_clause""").forEach(row -> putMember(row, "constraint", "definition", "check_clause"));
    }

    private void readPrograms() {
        for (Row row : rows("SELECT * FROM information_schema.views WHERE table_schema IN (SCHEMAS)")) {
            put(row, "options", "check_option", "definer", "security_type", "algorithm", "collation_connection");
        }
        for (Row row : rows("SELECT * FROM information_schema.events WHERE event_schema IN (SCHEMAS)")) {
            String name = "event:" + row.table("event_schema", "event_name");
            facts.put(
                    name, "definition", row.describe("event_definition", "interval_value", "interval_field", "status"));
            facts.put(name, "properties", row.describe("definer", "sql_mode"));
        }
        for (Row row : rows("SELECT * FROM information_schema.triggers WHERE trigger_schema IN (SCHEMAS)")) {
            String name = "trigger:" + row.table("trigger_schema", "trigger_name");
            facts.put(name, "definition", row.nullable("action_statement"));
            facts.put(
                    name,
                    "properties",
                    row.describe(
                            "event_object_table",
                            "event_manipulation",
                            "action_timing",
                            "action_order",
                            "definer",
                            "sql_mode"));
        }
        for (Row row : rows("SELECT * FROM information_schema.routines WHERE routine_schema IN (SCHEMAS)")) {
            String name = row.text("routine_type").toLowerCase(Locale.ROOT) + ":"
                    + row.table("routine_schema", "routine_name");
            facts.put(name, "definition", row.describe("dtd_identifier", "routine_comment", "routine_definition"));
            facts.put(name, "properties", row.describe("definer", "security_type", "sql_mode"));
        }
    }
}
