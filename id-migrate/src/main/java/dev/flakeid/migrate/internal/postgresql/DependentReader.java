package dev.flakeid.migrate.internal.postgresql;

import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.postgresql.Dependent.Address;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.sqltext.RoutineSql;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Describes views, functions, and what hangs on a table other than constraints and indexes. */
public final class DependentReader {
    private static final String TABLE = " JOIN pg_class c ON c.oid = %s JOIN pg_namespace n ON n.oid = c.relnamespace ";
    private static final Map<String, String> FIRING =
            Map.of("D", "DISABLE", "R", "ENABLE REPLICA", "A", "ENABLE ALWAYS");

    private final PgDatabase database;
    private final SqlRunner sql;
    private final Analysis analysis;
    private final PlanDraft draft;
    private final PgPrivileges privileges;
    private final List<Catalog.View> refreshed = new ArrayList<>();

    public DependentReader(PgDatabase database, PlanDraft draft, PgPrivileges privileges) {
        this.database = database;
        this.sql = database.sql();
        this.analysis = draft.analysis();
        this.draft = draft;
        this.privileges = privileges;
    }

    /** The materialized views that are filled again from their queries. */
    List<Catalog.View> refreshed() {
        return refreshed;
    }

    Optional<Dependent> view(String oid) {
        Row row = sql.row("""
                SELECT nspname, relname, relkind, relispopulated, quote_literal(obj_description(c.oid, 'pg_class')) AS comment,
                    (SELECT quote_ident(amname) FROM pg_am WHERE oid = relam) AS method,
                    (SELECT quote_ident(spcname) FROM pg_tablespace WHERE oid = reltablespace) AS tablespace,
                    array_to_string(reloptions || ARRAY(SELECT 'toast.' || unnest(t.reloptions) FROM pg_class t WHERE t.oid = c.reltoastrelid), ', ') AS options
                FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = ?::oid""", oid);
        Catalog.View view = analysis.catalog().views().get(tableOf(row));
        if (view == null) {
            return Optional.empty();
        }
        DefinitionRewriter.Reviewed reviewed = draft.definitions().review(view);
        draft.mayChangeIfDecided(reviewed, view.name(), "definition");
        draft.touches(view.name().schema());
        boolean materialized = row.text("relkind").equals("m");
        String name = database.quote(view.name());
        String object = (materialized ? "MATERIALIZED VIEW " : "VIEW ") + name;
        List<String> create = new ArrayList<>();
        create.add("CREATE " + object + clause(" USING %s", row, "method") + clause(" WITH (%s)", row, "options")
                + clause(" TABLESPACE %s", row, "tablespace") + " AS\n" + reviewed.sql()
                + (materialized ? "\nWITH NO DATA" : ""));
        create.addAll(privileges.ofRelation("TABLE", name, oid));
        Dependent.comment(create, object, row, "comment");
        restoreColumns(create, object, name, oid);
        List<String> last = List.of();
        if (materialized && row.flag("relispopulated")) {
            refreshed.add(view);
            last = List.of("REFRESH " + object, "ANALYZE " + name);
        }
        return Optional.of(new Dependent(
                "view " + view.name(), List.of(new Address("pg_class", oid)), "DROP " + object, create, last));
    }

    private void restoreColumns(List<String> statements, String object, String name, String oid) {
        for (Row column : sql.rows("""
                SELECT quote_ident(attname) AS name, quote_literal(col_description(attrelid, attnum)) AS comment,
                    array_remove(ARRAY['STATISTICS ' || nullif(attstattarget, -1), '(' || array_to_string(attoptions, ', ') || ')',
                        'STORAGE ' || CASE nullif(attstorage, typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL'
                            WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,
                        'COMPRESSION ' || CASE to_jsonb(a) ->> 'attcompression' WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END], NULL) AS settings
                FROM pg_attribute a JOIN pg_type t ON t.oid = atttypid WHERE attrelid = ?::oid AND attnum > 0 ORDER BY attnum""", oid)) {
            Dependent.comment(statements, "COLUMN " + name + "." + column.text("name"), column, "comment");
            column.list("settings")
                    .forEach(setting -> statements.add(
                            "ALTER " + object + " ALTER COLUMN " + column.text("name") + " SET " + setting));
        }
    }

    Optional<Dependent> function(String oid) {
        return analysis.catalog().routines().stream()
                .filter(routine -> routine.handle().equals(oid) && routine.source() != null)
                .findFirst()
                .map(this::function);
    }

    private Dependent function(Catalog.Routine routine) {
        Row row = sql.row("""
                SELECT oid::regprocedure AS signature, pg_get_functiondef(oid) AS definition,
                    quote_literal(obj_description(oid, 'pg_proc')) AS comment
                FROM pg_proc WHERE oid = ?::oid""", routine.handle());
        FindingId id = routine.findingId();
        DefinitionRewriter.Reviewed reviewed =
                draft.definitions().review(id, row.text("definition").strip(), null);
        RoutineSql statement =
                new RoutineSql(id, Tokens.of(reviewed.sql(), database.syntax()), routine.name(), database.advice());
        String definition = statement.withHead("CREATE OR REPLACE", database.quote(routine.name()));
        String signature = database.quote(routine.name()) + statement.argumentsWithoutDefaults();
        if (reviewed.replaced()) {
            // An overload is known by its arguments, so a replaced one is not found again under the same name.
            draft.mayChange(id.text(), id.subject().endsWith(")") ? "" : "definition");
        }
        draft.touches(routine.name().schema());
        List<String> create = new ArrayList<>(List.of(definition));
        create.addAll(privileges.ofRoutine(signature, routine.handle()));
        Dependent.comment(create, "ROUTINE " + signature, row, "comment");
        List<String> checkBody = List.of("SET LOCAL check_function_bodies = on", definition);
        return new Dependent(
                id.inWords(),
                List.of(new Address("pg_proc", routine.handle())),
                "DROP ROUTINE " + row.text("signature"),
                create,
                reviewed.replaced() ? checkBody : List.of());
    }

    Dependent trigger(String oid) {
        List<Row> copies = sql.rows("""
                WITH RECURSIVE tree AS (
                    SELECT ?::oid AS oid, 0 AS depth UNION ALL SELECT t.oid, depth + 1 FROM tree JOIN pg_trigger t ON tgparentid = tree.oid)
                SELECT nspname, relname, tgname AS name, tgenabled AS firing, pg_get_triggerdef(t.oid) AS definition,
                    quote_literal(obj_description(t.oid, 'pg_trigger')) AS comment
                FROM tree JOIN pg_trigger t USING (oid)""" + TABLE.formatted("tgrelid") + "ORDER BY depth", oid);
        return onTable(FindingKind.TRIGGER, new Address("pg_trigger", oid), copies);
    }

    Dependent rule(String oid) {
        return onTable(
                FindingKind.RULE,
                new Address("pg_rewrite", oid),
                sql.rows("""
                SELECT nspname, relname, rulename AS name, ev_enabled AS firing, rtrim(pg_get_ruledef(r.oid), ';') AS definition,
                    quote_literal(obj_description(r.oid, 'pg_rewrite')) AS comment
                FROM pg_rewrite r""" + TABLE.formatted("ev_class") + "WHERE r.oid = ?::oid", oid));
    }

    Dependent policy(String oid) {
        return onTable(
                FindingKind.POLICY,
                new Address("pg_policy", oid),
                sql.rows("""
                SELECT nspname, relname, polname AS name, 'O' AS firing, quote_literal(obj_description(p.oid, 'pg_policy')) AS comment,
                    concat('CREATE POLICY ', quote_ident(polname), ' ON ', c.oid::regclass,
                        CASE WHEN NOT polpermissive THEN ' AS RESTRICTIVE' END, ' FOR ',
                        CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' ELSE 'ALL' END,
                        ' TO ', (SELECT string_agg(CASE r WHEN 0 THEN 'PUBLIC' ELSE r::regrole::text END, ', ') FROM unnest(polroles) r),
                        ' USING (' || pg_get_expr(polqual, polrelid) || ')',
                        ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')') AS definition
                FROM pg_policy p""" + TABLE.formatted("polrelid") + "WHERE p.oid = ?::oid", oid));
    }

    /** The first row is the object, and the others are the copies that its table's partitions get from it. */
    private Dependent onTable(FindingKind kind, Address address, List<Row> copies) {
        Row root = copies.get(0);
        String name = tableOf(root).member(root.text("name"));
        String object = kind.name() + " " + database.quote(root.text("name"));
        DefinitionRewriter.Reviewed reviewed =
                draft.definitions().review(kind.of(name), root.text("definition"), tableOf(root));
        List<String> create = new ArrayList<>(List.of(reviewed.sql()));
        boolean allUsual = copies.stream().noneMatch(copy -> FIRING.containsKey(copy.text("firing")));
        for (Row copy : copies) {
            String table = database.quote(tableOf(copy));
            if (!allUsual) {
                create.add("ALTER TABLE ONLY " + table + " " + FIRING.getOrDefault(copy.text("firing"), "ENABLE") + " "
                        + object);
            }
            Dependent.comment(create, object + " ON " + table, copy, "comment");
            draft.touches(tableOf(copy).schema());
            draft.mayChangeIfDecided(
                    reviewed, tableOf(copy), SchemaSnapshot.aspect(kind.prefix(), copy.text("name"), "definition"));
        }
        return new Dependent(
                kind.of(name).inWords(), address, "DROP " + object + " ON " + database.quote(tableOf(root)), create);
    }

    Dependent statistics(String oid) {
        Row row = sql.row("""
                SELECT nspname, relname, stxname, stxnamespace::regnamespace || '.' || quote_ident(stxname) AS name,
                    pg_get_statisticsobjdef(s.oid) AS definition, stxowner::regrole AS owner, nullif(stxstattarget, -1) AS target,
                    quote_literal(obj_description(s.oid, 'pg_statistic_ext')) AS comment
                FROM pg_statistic_ext s""" + TABLE.formatted("stxrelid") + "WHERE s.oid = ?::oid", oid);
        String object = "STATISTICS " + row.text("name");
        DefinitionRewriter.Reviewed reviewed = draft.definitions()
                .review(FindingKind.STATISTICS.of(row.text("name")), row.text("definition"), tableOf(row));
        draft.mayChangeIfDecided(
                reviewed, tableOf(row), SchemaSnapshot.aspect("statistics", row.text("stxname"), "definition"));
        List<String> create =
                new ArrayList<>(List.of(reviewed.sql(), "ALTER " + object + " OWNER TO " + row.text("owner")));
        if (row.nullable("target") != null) {
            create.add("ALTER " + object + " SET STATISTICS " + row.text("target"));
        }
        Dependent.comment(create, object, row, "comment");
        return new Dependent(
                "statistics " + row.text("name"), new Address("pg_statistic_ext", oid), "DROP " + object, create);
    }

    /** A table's entry in a publication, which has a column list or a row filter. */
    Dependent publishedTable(String oid) {
        Row row = sql.row(
                "SELECT nspname, relname, pubname, pg_get_expr(prqual, prrelid) AS filter, "
                        + PgCatalogReader.columnNames("prrelid", "prattrs::int2[]") + " AS columns"
                        + " FROM pg_publication_rel r JOIN pg_publication p ON p.oid = prpubid"
                        + TABLE.formatted("prrelid")
                        + "WHERE r.oid = ?::oid",
                oid);
        String alter = "ALTER PUBLICATION " + database.quote(row.text("pubname"));
        String table = database.quote(tableOf(row));
        String columns = row.list("columns").isEmpty() ? "" : " (" + database.quote(row.list("columns")) + ")";
        String name = tableOf(row).member(row.text("pubname"));
        String filter = "";
        if (row.nullable("filter") != null) {
            DefinitionRewriter.Reviewed reviewed =
                    draft.definitions().review(FindingKind.PUBLICATION.of(name), row.text("filter"), tableOf(row));
            draft.mayChangeIfDecided(
                    reviewed, tableOf(row), SchemaSnapshot.aspect("publication", row.text("pubname"), "definition"));
            filter = " WHERE (" + reviewed.sql() + ")";
        }
        return new Dependent(
                "publication entry " + name,
                new Address("pg_publication_rel", oid),
                alter + " DROP TABLE ONLY " + table,
                List.of(alter + " ADD TABLE ONLY " + table + columns + filter));
    }

    /** The default of a view's column, or one that calls a replaced function. */
    Dependent columnDefault(String oid, Column column) {
        String alter = "ALTER TABLE ONLY " + database.quote(column.id().table()) + " ALTER COLUMN "
                + database.quote(column.name());
        String expression = String.valueOf(column.defaultValue());
        if (analysis.views().isId(column.id())) {
            DefinitionRewriter.Reviewed reviewed = draft.definitions().reviewDefault(column, expression);
            draft.mayChangeIfDecided(
                    reviewed, column.id().table(), SchemaSnapshot.aspect("column", column.name(), "default"));
            expression = reviewed.sql();
        }
        draft.touches(column.id().table().schema());
        return new Dependent(
                "default of " + column.id(),
                new Address("pg_attrdef", oid),
                alter + " DROP DEFAULT",
                List.of(alter + " SET DEFAULT " + expression));
    }

    private static String clause(String template, Row row, String label) {
        String value = row.nullable(label);
        return value == null || value.isEmpty() ? "" : template.replace("%s", value);
    }

    private static TableName tableOf(Row row) {
        return row.table("nspname", "relname");
    }
}
