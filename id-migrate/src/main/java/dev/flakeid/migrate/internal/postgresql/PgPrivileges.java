package dev.flakeid.migrate.internal.postgresql;

import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.request.FindingKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Writes the statements that give a recreated object its owner and its grants back, and no others. */
public final class PgPrivileges {
    public static final String GRANTEE = "CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END";

    private final SqlRunner sql;
    private final Findings findings;
    /** Those whom {@code ALTER DEFAULT PRIVILEGES} may give something on a new object. */
    private final List<String> defaultGrantees;

    private final boolean hasDefaults;

    public PgPrivileges(SqlRunner sql, Findings findings) {
        this.sql = sql;
        this.findings = findings;
        this.defaultGrantees =
                sql.texts("SELECT DISTINCT " + GRANTEE + " FROM pg_default_acl, aclexplode(defaclacl) ORDER BY 1");
        this.hasDefaults = sql.exists("SELECT 1 FROM pg_default_acl");
    }

    /**
     * Restores a view or a sequence.
     *
     * @param kind {@code TABLE} or {@code SEQUENCE}
     */
    List<String> ofRelation(String kind, String name, String oid) {
        Row row =
                sql.row("SELECT relowner::regrole AS owner, relacl::text AS acl FROM pg_class WHERE oid = ?::oid", oid);
        List<String> statements = restore(kind + " " + name, row, kind.equals("SEQUENCE") ? "s" : "r");
        for (Row column : sql.rows(
                "SELECT quote_ident(attname) AS name, attacl::text AS acl FROM pg_attribute"
                        + " WHERE attrelid = ?::oid AND attacl IS NOT NULL ORDER BY attnum",
                oid)) {
            statements.addAll(
                    grants(kind + " " + name, " (" + column.text("name") + ")", column.text("acl"), row.text("owner")));
        }
        return statements;
    }

    List<String> ofRoutine(String signature, String oid) {
        Row row =
                sql.row("SELECT proowner::regrole AS owner, proacl::text AS acl FROM pg_proc WHERE oid = ?::oid", oid);
        return restore("ROUTINE " + signature, row, "f");
    }

    /** The roles, other than this one, that may insert into any of these tables or views. */
    public List<String> inserters(Collection<TableName> relations, String except) {
        Set<String> roles = new TreeSet<>();
        for (TableName relation : relations) {
            roles.addAll(sql.texts("""
                    SELECT %s FROM pg_class c, LATERAL (
                        SELECT coalesce(relacl, acldefault('r', relowner)) AS acl
                        UNION ALL SELECT attacl FROM pg_attribute WHERE attrelid = c.oid) granted, aclexplode(acl)
                    WHERE relname = ? AND relnamespace = quote_ident(?)::regnamespace AND privilege_type = 'INSERT'
                    """.formatted(GRANTEE), relation.name(), relation.schema()));
        }
        roles.remove(except);
        return List.copyOf(roles);
    }

    private List<String> restore(String object, Row row, String aclKind) {
        String owner = row.text("owner");
        List<String> statements = new ArrayList<>(List.of("ALTER " + object + " OWNER TO " + owner));
        if (row.nullable("acl") != null || hasDefaults) {
            Set<String> holders = new LinkedHashSet<>(List.of("PUBLIC", owner));
            holders.addAll(defaultGrantees);
            statements.add("REVOKE ALL ON " + object + " FROM " + String.join(", ", holders));
            String acl = Objects.requireNonNullElseGet(
                    row.nullable("acl"),
                    () -> sql.texts("SELECT acldefault(?::\"char\", ?::regrole)::text", aclKind, owner)
                            .get(0));
            statements.addAll(grants(object, "", acl, owner));
        }
        return statements;
    }

    public List<String> grants(String object, String columns, String acl, String owner) {
        List<String> statements = new ArrayList<>();
        for (Row grant : sql.rows("""
                SELECT %s AS role, grantor::regrole AS giver, is_grantable, array_agg(privilege_type ORDER BY privilege_type) AS privileges
                FROM aclexplode(nullif(?, '{}')::aclitem[]) GROUP BY 1, 2, 3 ORDER BY 1, 2, 3""".formatted(GRANTEE), acl)) {
            statements.add("GRANT "
                    + grant.list("privileges").stream().map(it -> it + columns).collect(joining(", ")) + " ON " + object
                    + " TO " + grant.text("role") + (grant.flag("is_grantable") ? " WITH GRANT OPTION" : ""));
            if (!grant.text("giver").equals(owner)) {
                findings.note(
                        FindingKind.GRANTOR.of(object.substring(object.indexOf(' ') + 1)),
                        "What " + grant.text("giver") + " granted on it is granted again by its owner");
            }
        }
        return statements;
    }
}
