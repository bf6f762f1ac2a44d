package dev.flakeid.migrate.internal.postgresql;

import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the {@link SchemaSnapshot} of some PostgreSQL schemas. Each label of a query below is one aspect. */
final class PgSnapshotReader {
    /** SQL for the arguments of the function {@code p}, where its name alone does not tell it from others. */
    static final String OVERLOAD = """
            CASE WHEN EXISTS (SELECT FROM pg_proc o
                    WHERE o.proname = p.proname AND o.pronamespace = p.pronamespace AND o.oid <> p.oid)
                THEN '(' || replace(oidvectortypes(p.proargtypes), ', ', ',') || ')' ELSE '' END""";

    private final SqlRunner sql;
    private final String schemas;
    private final @Nullable String names;
    private final SchemaSnapshot facts = new SchemaSnapshot();

    /** Takes lists of literals. Without names, it reads all that the schemas have. */
    PgSnapshotReader(SqlRunner sql, String schemas, @Nullable String names) {
        this.names = names;
        this.sql = sql;
        this.schemas = schemas;
    }

    SchemaSnapshot read() {
        readRelations();
        readColumns();
        readConstraintsAndIndexes();
        readBehaviour();
        readFunctions();
        return facts;
    }

    private void readRelations() {
        for (Row row : sql.rows("""
                SELECT nspname, relname, relkind, relpersistence, relrowsecurity, relforcerowsecurity, relreplident,
                    relispopulated, relowner::regrole AS owner, obj_description(c.oid, 'pg_class') AS comment,
                    %s AS options, (SELECT amname FROM pg_am WHERE oid = relam) AS method,
                    (SELECT t.reloptions::text FROM pg_class t WHERE t.oid = c.reltoastrelid) AS toast,
                    (SELECT spcname FROM pg_tablespace WHERE oid = reltablespace) AS tablespace,
                    pg_get_partkeydef(c.oid) AS partition_key, pg_get_expr(relpartbound, c.oid) AS bound,
                    (SELECT string_agg(inhparent::regclass::text, ', ' ORDER BY inhseqno) FROM pg_inherits WHERE inhrelid = c.oid) AS parents,
                    CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid) END AS definition,
                    %s AS grants, seqstart, seqincrement, seqmin, seqcache, seqcycle, seqtypid::regtype AS type, seqmax,
                    (SELECT min(pg_describe_object(refclassid, refobjid, refobjsubid)) FROM pg_depend
                    WHERE relkind = 'S' AND classid = 'pg_class'::regclass AND objid = c.oid AND deptype IN ('a', 'i')) AS owned_by
                FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace LEFT JOIN pg_sequence ON seqrelid = c.oid
                WHERE relkind IN ('r', 'p', 'f', 'v', 'm', 'S') AND %s
                """.formatted(
                        sorted("c.reloptions"),
                        grants(
                                "coalesce(relacl, acldefault((CASE relkind WHEN 'S' THEN 's' ELSE 'r' END)::\"char\", relowner))"),
                        chosen("nspname", "relname")))) {
            TableName name = row.table("nspname", "relname");
            Stream.of("owner", "comment", "options", "definition", "grants")
                    .forEach(label -> facts.put(name, label, row.nullable(label)));
            facts.put(
                    name,
                    "properties",
                    row.describe(
                            "relkind",
                            "relpersistence",
                            "relrowsecurity",
                            "relforcerowsecurity",
                            "relreplident",
                            "relispopulated",
                            "method",
                            "toast",
                            "tablespace",
                            "partition_key",
                            "bound",
                            "parents"));
            facts.put(
                    name,
                    "numbering",
                    row.describe("seqstart", "seqincrement", "seqmin", "seqcache", "seqcycle", "owned_by"));
            facts.put(name, "width", row.describe("type", "seqmax"));
        }
    }

    private void readColumns() {
        members(
                "column",
                """
                SELECT attname AS name, attidentity AS identity, pg_get_expr(adbin, adrelid) AS default,
                    CASE WHEN relkind IN ('r', 'p', 'f') THEN format_type(atttypid, atttypmod) END AS type,
                    col_description(c.oid, attnum) AS comment, %s AS grants,
                    (SELECT concat_ws(', ', conname, CASE WHEN connoinherit THEN 'no inherit' END,
                            CASE WHEN NOT convalidated THEN 'not valid' END, obj_description(k.oid, 'pg_constraint'))
                        FROM pg_constraint k WHERE conrelid = c.oid AND contype = 'n' AND conkey = ARRAY[attnum] AND coninhcount = 0) AS constraint,
                    concat_ws(', ', 'position ' || row_number() OVER (ORDER BY attnum), CASE WHEN attnotnull THEN 'not null' END,
                        nullif(attgenerated::text, ''), 'statistics ' || nullif(attstattarget, -1), attoptions::text,
                        'storage ' || nullif(attstorage, typstorage)::text, nullif(attcollation, typcollation)::regcollation,
                        'compression ' || nullif(to_jsonb(a) ->> 'attcompression', '')) AS properties
                FROM pg_attribute a JOIN pg_type t ON t.oid = atttypid LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
                WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND relkind <> 'S'
                """.formatted(grants("attacl")),
                "type",
                "identity",
                "default",
                "comment",
                "grants",
                "constraint",
                "properties");
    }

    /** The server names for itself the copies of a foreign key that point at single partitions. */
    private void readConstraintsAndIndexes() {
        members("constraint", """
                SELECT k.conname AS name, pg_get_constraintdef(k.oid) AS definition, obj_description(k.oid, 'pg_constraint') AS comment,
                    concat_ws(', ', 'part of ' || parent.conname, CASE WHEN NOT k.convalidated THEN 'not valid' END,
                        (SELECT 'not enforced' FROM pg_trigger WHERE tgconstraint = k.oid AND tgenabled <> 'O' LIMIT 1)) AS properties
                FROM pg_constraint k LEFT JOIN pg_constraint parent ON parent.oid = k.conparentid
                WHERE k.conrelid = c.oid AND k.contype NOT IN ('n', 't') AND parent.conrelid IS DISTINCT FROM k.conrelid
                """, "definition", "comment", "properties");
        members("index", """
                SELECT i.relname AS name, pg_get_indexdef(i.oid) AS definition, obj_description(i.oid, 'pg_class') AS comment,
                    concat_ws(', ', CASE WHEN NOT indisvalid THEN 'not valid' END, CASE WHEN indisclustered THEN 'cluster' END,
                        CASE WHEN indisreplident THEN 'replica identity' END,
                        (SELECT spcname FROM pg_tablespace WHERE oid = i.reltablespace),
                        (SELECT 'part of ' || inhparent::regclass FROM pg_inherits WHERE inhrelid = i.oid),
                        (SELECT string_agg('statistics ' || attnum || ' ' || attstattarget, ', ' ORDER BY attnum)
                        FROM pg_attribute WHERE attrelid = i.oid AND attstattarget >= 0)) AS properties
                FROM pg_index JOIN pg_class i ON i.oid = indexrelid WHERE indrelid = c.oid
                """, "definition", "comment", "properties");
        members("statistics", """
                SELECT stxname AS name, pg_get_statisticsobjdef(oid) AS definition, obj_description(oid, 'pg_statistic_ext') AS comment,
                    concat_ws(', ', stxowner::regrole, nullif(stxstattarget, -1)) AS properties
                FROM pg_statistic_ext WHERE stxrelid = c.oid
                """, "definition", "comment", "properties");
    }

    private void readBehaviour() {
        members("trigger", """
                SELECT tgname AS name, pg_get_triggerdef(oid) AS definition, obj_description(oid, 'pg_trigger') AS comment,
                    tgenabled AS state
                FROM pg_trigger WHERE tgrelid = c.oid AND (NOT tgisinternal OR tgconstraint = 0)
                """, "definition", "comment", "state");
        members("rule", """
                SELECT rulename AS name, pg_get_ruledef(oid) AS definition, obj_description(oid, 'pg_rewrite') AS comment,
                    ev_enabled AS state
                FROM pg_rewrite WHERE ev_class = c.oid AND rulename <> '_RETURN'
                """, "definition", "comment", "state");
        members("policy", """
                SELECT polname AS name, obj_description(oid, 'pg_policy') AS comment,
                    concat_ws(' ', polcmd, polpermissive, %s, 'USING ' || pg_get_expr(polqual, polrelid),
                        'WITH CHECK ' || pg_get_expr(polwithcheck, polrelid)) AS definition
                FROM pg_policy WHERE polrelid = c.oid
                """.formatted(sorted("polroles::regrole[]")), "definition", "comment");
        for (Row row : sql.rows("""
                SELECT pubname, schemaname, tablename, to_jsonb(t) ->> 'attnames' AS columns, to_jsonb(t) ->> 'rowfilter' AS filter
                FROM pg_publication_tables t WHERE %s""".formatted(chosen("schemaname", "tablename")))) {
            facts.put(
                    row.table("schemaname", "tablename"),
                    SchemaSnapshot.aspect("publication", row.text("pubname"), "definition"),
                    row.describe("pubname", "columns", "filter"));
        }
    }

    private void readFunctions() {
        for (Row row : sql.rows("""
                SELECT nspname, proname, %s AS overload, proowner::regrole AS owner, %s AS grants,
                    obj_description(p.oid, 'pg_proc') AS comment,
                    CASE WHEN prokind <> 'a' THEN pg_get_functiondef(p.oid) END AS definition
                FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace WHERE %s AND NOT %s
                """.formatted(
                        OVERLOAD,
                        grants("coalesce(proacl, acldefault('f', proowner))"),
                        chosen("nspname", "proname"),
                        PgCatalogReader.inExtension("pg_proc", "p.oid")))) {
            String name = "function:" + row.table("nspname", "proname") + row.text("overload");
            Stream.of("owner", "grants", "comment", "definition")
                    .forEach(label -> facts.put(name, label, row.nullable(label)));
        }
    }

    /** Runs a query for each relation {@code c}. It gives a {@code name} and these aspects for each member. */
    private void members(String kind, String query, String... aspects) {
        for (Row row : sql.rows("""
                SELECT n.nspname, c.relname, m.* FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace, LATERAL (%s) m
                WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND %s""".formatted(query, chosen("n.nspname", "c.relname")))) {
            for (String aspect : aspects) {
                facts.put(
                        row.table("nspname", "relname"),
                        SchemaSnapshot.aspect(kind, row.text("name"), aspect),
                        row.nullable(aspect));
            }
        }
    }

    private String chosen(String schema, String name) {
        return schema + " IN (" + schemas + ")" + (names == null ? "" : " AND " + name + " IN (" + names + ")");
    }

    private static String grants(String acl) {
        return sorted("""
                ARRAY(SELECT concat(CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END, ' ', privilege_type,
                    CASE WHEN is_grantable THEN '*' END) FROM aclexplode(%s))""".formatted(acl));
    }

    private static String sorted(String array) {
        return "(SELECT string_agg(DISTINCT item::text, ', ' ORDER BY item::text) FROM unnest(" + array + ") item)";
    }
}
