package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import dev.flakeid.migrate.internal.journal.OnlineStep.Kind;
import dev.flakeid.migrate.internal.postgresql.Dependent;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.sqltext.Token;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The copies of indexes, checks and foreign keys that are built on the shadow columns while the application runs, and
 * that take the originals' names at the swap. A rollback builds its own on the old columns.
 */
final class ShadowIndexesAndConstraints {
    private static final String INDEX = """
            SELECT i.oid, nspname, t.relname, i.relname AS index_name, i.relkind = 'I' AS is_partitioned, indimmediate, indisexclusion, contype,
                pg_get_indexdef(i.oid) AS definition, coalesce(spcname, '') AS tablespace
            FROM pg_index JOIN pg_class i ON i.oid = indexrelid JOIN pg_class t ON t.oid = indrelid
            JOIN pg_namespace n ON n.oid = t.relnamespace LEFT JOIN pg_tablespace s ON s.oid = i.reltablespace
            LEFT JOIN pg_constraint ON conindid = i.oid AND conrelid = t.oid AND contype IN ('p', 'u', 'x')
            WHERE i.oid = ?::oid""";

    private final PgDatabase database;
    private final Findings findings;
    private final Map<TableName, Map<String, String>> shadows = new HashMap<>();

    private final List<OnlineStep> plainIndexes = new ArrayList<>();
    private final List<OnlineStep> checks = new ArrayList<>();
    private final List<OnlineStep> uniqueIndexes = new ArrayList<>();
    private final List<OnlineStep> foreignKeys = new ArrayList<>();
    private final List<String> drops = new ArrayList<>();

    ShadowIndexesAndConstraints(PgDatabase database, Findings findings, List<ShadowTable> tables, boolean swapped) {
        this.database = database;
        this.findings = findings;
        tables.forEach(table -> table.tree.forEach(part -> shadows.put(part, table.shadows(swapped))));
    }

    /** Plans an object's twins, if it is of a kind that has any, and returns what brings the object back at the swap. */
    List<String> add(Dependent object) {
        String catalog = object.parts().get(0).catalog();
        // The indexes of a partitioned table are listed in the order in which they are created.
        Deque<Row> indexes = new ArrayDeque<>();
        object.parts().stream()
                .filter(part -> part.catalog().equals("pg_class"))
                .forEach(part -> indexes.addAll(database.sql().rows(INDEX, part.oid())));
        List<String> statements = new ArrayList<>();
        for (String statement : object.create()) {
            Tokens tokens = tokens(statement);
            boolean creates = tokens.at(0).is("CREATE")
                    || tokens.at(tokens.find(0, tokens.size(), "ADD") + 1).is("CONSTRAINT");
            if (creates && catalog.equals("pg_constraint")) {
                statements.addAll(constraint(object, statement));
            } else if (creates && !indexes.isEmpty()) {
                Row index = indexes.remove();
                // A partitioned table's index is empty, and its partitions' are attached to it.
                statements.addAll(index.flag("is_partitioned") ? List.of(statement) : index(object, statement, index));
            } else {
                statements.add(statement);
            }
        }
        if (!indexes.isEmpty()) {
            refuse(object, "A replacement for a partitioned table's index would be built while the table is locked");
        }
        return statements;
    }

    /** While two unique indexes cover one key, a contended upsert can fail, so those come as late as they can. */
    List<OnlineStep> build(List<OnlineStep> analyze) {
        return Stream.of(plainIndexes, checks, uniqueIndexes, analyze, foreignKeys)
                .flatMap(List::stream)
                .toList();
    }

    /** Drops whichever twins exist. */
    List<String> drop() {
        return drops;
    }

    private List<String> index(Dependent object, String statement, Row row) {
        TableName table = row.table("nspname", "relname");
        String type = row.nullable("contype");
        if (row.flag("indisexclusion") || !row.flag("indimmediate")) {
            refuse(
                    object,
                    "An exclusion, temporal or deferrable constraint cannot be built while the table is written");
        }
        Tokens tokens = tokens(type == null ? statement : row.text("definition"));
        int body = tokens.find(0, tokens.size(), "USING", "(");
        String definition = onShadows(tokens, body, tokens.size(), table);
        if (definition.equals(tokens.text(body, tokens.size()))) {
            refuse(object, "It must be built again, though it names no converted column");
        }
        boolean unique = tokens.at(1).is("UNIQUE");
        String twin = "flake_twin_" + row.text("oid");
        String qualified = database.quote(table.schema()) + "." + twin;
        (unique ? uniqueIndexes : plainIndexes)
                .add(OnlineStep.of(
                        Kind.INDEX,
                        "Build a copy of " + object.description(),
                        List.of(qualified),
                        List.of(
                                "SET default_tablespace = " + database.literal(row.text("tablespace")),
                                "CREATE %sINDEX CONCURRENTLY %s ON %s %s"
                                        .formatted(unique ? "UNIQUE " : "", twin, database.quote(table), definition),
                                "SET default_tablespace = ''")));
        drops.add("DROP INDEX IF EXISTS " + qualified);
        String name = database.quote(row.text("index_name"));
        List<String> swap = new ArrayList<>();
        // An index keeps the names that its columns had when it was built.
        shadows.getOrDefault(table, Map.of()).forEach((column, shadow) -> {
            if (hasPlainColumn(tokens(definition), shadow)) {
                swap.add("ALTER TABLE " + qualified + " RENAME COLUMN " + shadow + " TO " + database.quote(column));
            }
        });
        swap.add(
                type == null
                        ? "ALTER INDEX " + qualified + " RENAME TO " + name
                        : "ALTER TABLE %s ADD CONSTRAINT %s %s USING INDEX %s"
                                .formatted(
                                        database.quote(table),
                                        name,
                                        type.equals("p") ? "PRIMARY KEY" : "UNIQUE",
                                        twin));
        return swap;
    }

    /** Whether an index has this column itself, and not only in an expression or in its condition. */
    private static boolean hasPlainColumn(Tokens index, String column) {
        return IntStream.range(1, index.find(0, index.size(), "WHERE"))
                .anyMatch(i -> index.at(i).text().equals(column)
                        && index.at(i - 1).is("(", ",")
                        && index.opener(index.opener(i)) < 0);
    }

    private List<String> constraint(Dependent object, String statement) {
        Tokens tokens = tokens(statement);
        int add = tokens.find(0, tokens.size(), "ADD");
        TableName table =
                new TableName(tokens.at(add - 3).text(), tokens.at(add - 1).text());
        Row row = database.sql()
                .row("""
                SELECT k.oid, conname, convalidated, nspname AS parent_schema, p.relname AS parent, t.relkind = 'p' AS is_partitioned,
                    p.relkind IS NOT DISTINCT FROM 'p' AS refers_to_partitioned, 'd' IN (confupdtype, confdeltype) AS sets_default,
                    condeferrable AND NOT condeferred AS may_be_deferred
                FROM pg_constraint k JOIN pg_class t ON t.oid = conrelid
                LEFT JOIN pg_class p ON p.oid = confrelid LEFT JOIN pg_namespace n ON n.oid = p.relnamespace
                WHERE conrelid = ?::regclass AND conname = ?""", database.quote(table), tokens.at(add + 2).text());
        int start = tokens.find(0, tokens.size(), "CHECK", "FOREIGN");
        int end = tokens.size() - (tokens.at(tokens.size() - 1).is("VALID") ? 2 : 0);
        boolean isCheck = row.nullable("parent") == null;
        List<String> locked = new ArrayList<>(List.of(database.quote(table)));
        String definition;
        if (isCheck) {
            definition = onShadows(tokens, start, end, table);
        } else {
            TableName parent = row.table("parent_schema", "parent");
            int references = tokens.find(start, end, "REFERENCES");
            int open = tokens.find(references, end, "(");
            int close = tokens.closer(open) + 1;
            definition = onShadows(tokens, start, references, table) + " " + tokens.text(references, open)
                    + onShadows(tokens, open, close, parent) + " " + onShadows(tokens, close, end, table);
            locked.add(database.quote(parent));
            if (row.flag("refers_to_partitioned")) {
                refuse(object, "It refers to a partitioned table, whose new key exists only from the swap on");
            } else if (row.flag("is_partitioned")) {
                // It adopts its partitions' copies, and reads no row.
                return List.of(statement);
            }
        }
        if (!definition.contains("flake_new_") && !definition.contains("flake_old_")) {
            refuse(object, "It must be added again, though it names no converted column");
        } else if (row.flag("sets_default")) {
            refuse(object, "Its action SET DEFAULT cannot be copied to a shadow column");
        }
        return addTwin(object, row, locked, definition.strip());
    }

    /** Plans a constraint's twin on the first of the locked tables, and returns what makes it the original. */
    private List<String> addTwin(Dependent object, Row row, List<String> locked, String definition) {
        // Checks run in the order of their names, so an error still names the original.
        String name = "~flake_twin_" + row.text("oid");
        String twin = database.quote(name);
        String table = locked.get(0);
        String alter = "ALTER TABLE " + table;
        List<String> add = new ArrayList<>();
        List<String> swap = new ArrayList<>();
        if (row.flag("may_be_deferred")) {
            // SET CONSTRAINTS with the original's name does not reach the twin.
            add.add(alter + " ADD CONSTRAINT " + twin + " " + definition + " INITIALLY DEFERRED NOT VALID");
            swap.add(alter + " ALTER CONSTRAINT " + twin + " DEFERRABLE INITIALLY IMMEDIATE");
        } else {
            add.add(alter + " ADD CONSTRAINT " + twin + " " + definition + " NOT VALID");
        }
        boolean isCheck = row.nullable("parent") == null;
        if (!isCheck) {
            add.add(renameTriggers(table, name, "(?=[0-9]+$)", "~"));
            swap.add(renameTriggers(table, name, "~", ""));
        }
        List<OnlineStep> steps = isCheck ? checks : foreignKeys;
        steps.add(OnlineStep.of(Kind.EXCLUSIVE, "Add a copy of " + object.description(), locked, add));
        if (row.flag("convalidated")) {
            steps.add(OnlineStep.background(
                    "Validate the copy of " + object.description(), alter + " VALIDATE CONSTRAINT " + twin));
        }
        drops.add(0, "ALTER TABLE IF EXISTS " + table + " DROP CONSTRAINT IF EXISTS " + twin);
        swap.add(alter + " RENAME CONSTRAINT " + twin + " TO " + database.quote(row.text("conname")));
        return swap;
    }

    /**
     * A foreign key's triggers fire in the order of their names, which end in an OID, and 100000 sorts before 99999. The
     * twin must act last: the sync trigger undoes what it does to a shadow, but not to the other columns of its key.
     */
    private String renameTriggers(String table, String constraint, String pattern, String replacement) {
        return "DO "
                + database.literal(
                        """
                DECLARE t record;
                BEGIN
                    FOR t IN SELECT tgname, tgrelid::regclass AS home FROM pg_trigger JOIN pg_constraint k ON k.oid = tgconstraint
                        WHERE conrelid = %s::regclass AND conname = %s
                    LOOP
                        EXECUTE format('ALTER TRIGGER %%I ON %%s RENAME TO %%I', t.tgname, t.home, regexp_replace(t.tgname, '%s', '%s'));
                    END LOOP;
                END""".formatted(database.literal(table), database.literal(constraint), pattern, replacement));
    }

    /** Returns a range with a table's changing columns replaced by their shadows. The swap verifies the outcome. */
    private String onShadows(Tokens tokens, int start, int end, TableName table) {
        Map<String, String> names = shadows.getOrDefault(table, Map.of());
        StringBuilder sql = new StringBuilder(tokens.text(start, end));
        int offset = tokens.at(start).start();
        for (int i = end - 1; i >= start; i--) {
            Token token = tokens.at(i);
            String shadow = names.get(token.text());
            if (shadow != null
                    && tokens.isName(i)
                    && !tokens.at(i + 1).is("(", ".")
                    && !tokens.at(i - 1).is("::", ".", "COLLATE", "USING")
                    && !tokens.isOption(i)) {
                sql.replace(token.start() - offset, token.end() - offset, shadow);
            }
        }
        return sql.toString();
    }

    private Tokens tokens(String sql) {
        return Tokens.of(sql, database.syntax());
    }

    private void refuse(Dependent object, String reason) {
        OnlineHazards.refuse(findings, object.description(), reason);
    }
}
