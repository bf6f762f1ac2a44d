package dev.flakeid.migrate.internal.postgresql.online;

import static java.util.Objects.requireNonNull;

import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.NameResolver;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import dev.flakeid.migrate.internal.journal.OnlineStep.Kind;
import dev.flakeid.migrate.internal.postgresql.PgColumns;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.postgresql.PgPrivileges;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Finds the sequence behind each key, and writes what happens to it. The swap leaves every sequence alone: the
 * application draws from it outside any lock on the table, and would fail if it were replaced meanwhile.
 */
final class OnlineSequences {
    private final PgDatabase database;
    private final SqlRunner sql;
    private final Analysis analysis;
    private final Findings findings;
    private final PgPrivileges privileges;
    private final Map<ColumnName, KeyPhase.FromSequence> phases = new LinkedHashMap<>();

    OnlineSequences(PgDatabase database, Analysis analysis, Findings findings, PgPrivileges privileges) {
        this.database = database;
        this.sql = database.sql();
        this.analysis = analysis;
        this.findings = findings;
        this.privileges = privileges;
    }

    /** Finds the sequences. The user's names are resolved first, as only then is the search path theirs. */
    void find(Map<TableName, TableName> named) {
        for (ColumnName key : analysis.keyColumns().keys()) {
            TableName sequence = named.getOrDefault(
                    key.table(), analysis.catalog().column(key).sequence());
            if (sequence != null) {
                examine(key, sequence);
            } else if (!analysis.keyColumns().refersToAnother(key)) {
                askFor(key);
            }
        }
    }

    /** Returns the sequences that the request names, by table. */
    static Map<TableName, TableName> namedIn(Analysis analysis) {
        Map<TableName, TableName> named = new HashMap<>();
        analysis.request().sequences().forEach((tableText, sequenceText) -> {
            TableName table =
                    new NameResolver(analysis.catalog()).table(tableText).name();
            List<String> parts = NameResolver.split(sequenceText);
            List<TableName> found = parts.isEmpty() || parts.size() > 2
                    ? List.of()
                    : sequencesCalled(
                            analysis, parts.size() == 2 ? parts.get(0) : table.schema(), parts.get(parts.size() - 1));
            if (found.isEmpty()) {
                throw RequestData.invalid(
                        "There is no sequence for '" + sequenceText + "'. Check its spelling and its schema");
            }
            ColumnName key = analysis.keyColumns().keys().stream()
                    .filter(it -> it.table().equals(table))
                    .findFirst()
                    .orElseThrow(() ->
                            RequestData.invalid("A sequence is named for " + table + ", whose key is not converted"));
            TableName own = analysis.catalog().column(key).sequence();
            if (own != null && !own.equals(found.get(0))) {
                throw RequestData.invalid(
                        "%s takes its default from %s, so numbers from %s could repeat its IDs. Drop that default if it is unused"
                                .formatted(key, own, found.get(0)));
            }
            named.put(table, found.get(0));
        });
        return named;
    }

    private static List<TableName> sequencesCalled(Analysis analysis, String schema, String name) {
        return analysis.database().sql().rows("""
                SELECT nspname, relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                WHERE relkind = 'S' AND lower(nspname) = lower(?) AND lower(relname) = lower(?)
                ORDER BY nspname = ? DESC, relname = ? DESC""", schema, name, schema, name).stream()
                .map(row -> row.table("nspname", "relname"))
                .toList();
    }

    private void askFor(ColumnName key) {
        TableName table = key.table();
        String suggestion = Stream.of(
                        table.name() + "_seq", table.name() + "_" + key.name() + "_seq", "hibernate_sequence")
                .flatMap(name -> sequencesCalled(analysis, table.schema(), name).stream())
                .findFirst()
                .map(sequence -> "By its name it may be " + sequence + ": "
                        + database.advice().of(Remedy.SEQUENCE, table, sequence))
                .orElse("Name it with " + database.advice().of(Remedy.SEQUENCE, table, "SEQUENCE"));
        findings.askToAccept(
                FindingKind.NUMBERING.of(key),
                "The catalog does not say which sequence numbers it. " + suggestion
                        + ". Accept this only if the application never generates an ID for it before flakes are on");
    }

    private void examine(ColumnName key, TableName sequence) {
        Row row = describe(sequence);
        phases.put(key, new KeyPhase.FromSequence(sequence.schema(), sequence.name(), row.number("seqincrement")));
        if (!row.flag("is_readable")) {
            findings.refuse(
                    FindingKind.OWNER.of(sequence), "The migration needs SELECT on it, to compare it with the IDs");
        } else if (analysis.catalog().table(key.table()).readable()
                && analysis.catalog().column(key).isInteger()) {
            // The IDs are read first, as both grow meanwhile.
            String highest = sql.texts("SELECT coalesce(max(" + database.quote(key.name()) + "), -1) FROM "
                            + database.quote(key.table()))
                    .get(0);
            String next = sql.texts("SELECT last_value::numeric + CASE WHEN is_called THEN %d ELSE 0 END FROM %s"
                            .formatted(row.number("seqincrement"), database.quote(sequence)))
                    .get(0);
            if (row.number("seqincrement") < 0 || new BigInteger(next).compareTo(new BigInteger(highest)) <= 0) {
                OnlineHazards.refuse(
                        findings,
                        key,
                        ("It holds %s, and %s gives %s next, so its values are not the IDs themselves, as with Hibernate's"
                                        + " legacy hi/lo, or it has fallen behind and needs setval")
                                .formatted(highest, sequence, next));
            }
        }
    }

    private Row describe(TableName sequence) {
        return sql.row("""
                SELECT s.oid, seqincrement, s.relowner::regrole AS owner, s.relpersistence = 'u' AS is_unlogged,
                    seqtypid = 'bigint'::regtype AS is_wide, has_sequence_privilege(s.oid, 'SELECT') AS is_readable,
                    (SELECT min(pg_describe_object(classid, objid, objsubid)) FROM pg_depend
                        WHERE refclassid = 'pg_class'::regclass AND refobjid = s.oid AND deptype = 'n') AS used_by
                FROM pg_class s JOIN pg_sequence ON seqrelid = s.oid WHERE s.oid = ?::regclass""", database.quote(sequence));
    }

    /** Records each key's sequence, and lets the application draw from an identity and insert what it drew. */
    List<OnlineStep> prepare() {
        List<OnlineStep> steps = new ArrayList<>();
        for (Column column : analysis.keyColumns().members()) {
            if (!column.is(Column.Trait.IDENTITY) || column.is(Column.Trait.INHERITED)) {
                continue;
            }
            String table = database.quote(column.id().table());
            TableName sequence = requireNonNull(column.sequence());
            if (sql.exists(
                    "SELECT 1 FROM pg_attribute WHERE attrelid = ?::regclass AND attname = ? AND attidentity = 'a'",
                    table,
                    column.name())) {
                steps.add(OnlineStep.of(
                        Kind.EXCLUSIVE,
                        "Let " + column.id() + " accept given values",
                        List.of(table),
                        List.of("ALTER TABLE " + table + " ALTER COLUMN " + database.quote(column.name())
                                + " SET GENERATED BY DEFAULT")));
            }
            List<TableName> targets = new ArrayList<>(List.of(column.id().table()));
            analysis.views().affectedViews().stream()
                    .filter(view -> !Collections.disjoint(analysis.views().sourcesOf(view), targets))
                    .forEachOrdered(view -> targets.add(view.name()));
            List<String> roles =
                    privileges.inserters(targets, describe(sequence).text("owner"));
            if (!roles.isEmpty()) {
                steps.add(OnlineStep.background(
                        "Let those who insert into " + column.id().table() + " draw its IDs",
                        "GRANT USAGE ON SEQUENCE " + database.quote(sequence) + " TO " + String.join(", ", roles)));
            }
        }
        return steps;
    }

    Map<ColumnName, KeyPhase.FromSequence> phases() {
        return phases;
    }

    /** Ties each serial's sequence to the column that has the name now, so that it is not dropped with the other. */
    List<OnlineStep> followColumns(ShadowTable table) {
        List<OnlineStep> steps = new ArrayList<>();
        List<Column> copies = analysis.keyColumns().changesOf(table.name).stream()
                .flatMap(column -> table.copiesOf(column).stream())
                .toList();
        for (Column column : copies) {
            String home = database.quote(column.id().table());
            for (String sequence : sql.texts("""
                    SELECT objid::regclass FROM pg_depend JOIN pg_sequence ON seqrelid = objid
                    JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
                    WHERE classid = 'pg_class'::regclass AND deptype = 'a' AND refobjid = ?::regclass AND attname = ?""", home, column.name())) {
                steps.add(OnlineStep.of(
                        Kind.EXCLUSIVE,
                        "Give " + column.id() + " its sequence",
                        List.of(),
                        List.of("ALTER SEQUENCE " + sequence + " OWNED BY " + home + "."
                                + database.quote(column.name()))));
            }
        }
        return steps;
    }

    /** An identity's sequence goes with its old column, so a new one takes over its name and its position first. */
    List<String> replaceIdentities(ShadowTable table) {
        List<String> statements = new ArrayList<>();
        for (Column column : analysis.keyColumns().changesOf(table.name)) {
            if (!column.is(Column.Trait.IDENTITY)) {
                continue;
            }
            TableName sequence = requireNonNull(column.sequence());
            Row row = describe(sequence);
            if (row.nullable("used_by") != null) {
                OnlineHazards.refuse(
                        findings, sequence, "It is an identity's, and " + row.text("used_by") + " uses it too");
            }
            String name = database.quote(sequence);
            String retired = "flake_old_" + row.text("oid");
            String alter = "ALTER TABLE " + table.quoted + " ALTER COLUMN " + database.quote(column.name());
            boolean toUuid = analysis.request().route() == Route.UUID;
            statements.add("ALTER SEQUENCE " + name + " RENAME TO " + retired);
            List<Column> copies = table.copiesOf(column).stream()
                    .filter(copy -> copy.is(Column.Trait.IDENTITY))
                    .toList();
            copies.forEach(copy -> statements.add(table.alterOnly(copy) + " DROP DEFAULT"));
            statements.add(succeed(
                    name,
                    database.quote(sequence.schema()) + "." + retired,
                    toUuid
                            ? "CREATE " + (row.flag("is_unlogged") ? "UNLOGGED " : "") + "SEQUENCE " + name
                                    + " AS bigint "
                            : alter + " ADD GENERATED BY DEFAULT AS IDENTITY (SEQUENCE NAME " + name + " ",
                    toUuid ? "" : ")"));
            if (toUuid) {
                statements.add(
                        "ALTER SEQUENCE " + name + " OWNED BY " + table.quoted + "." + database.quote(column.name()));
                copies.forEach(
                        copy -> statements.add(table.alterOnly(copy) + " SET DEFAULT " + table.newDefault(copy)));
            }
        }
        return statements;
    }

    /**
     * Creates a sequence like the retired one as that is by then, since the plan may be weeks old.
     *
     * @param before the creating statement up to its options
     * @param after the rest of it
     */
    private String succeed(String name, String retired, String before, String after) {
        return "DO "
                + database.literal("""
                DECLARE
                    heir text := %s;
                    was record;
                    g record;
                BEGIN
                    SELECT c.oid, relowner, coalesce(relacl, acldefault('s', relowner)) AS acl, %s AS options INTO STRICT was
                    FROM pg_class c JOIN pg_sequence ON seqrelid = c.oid WHERE c.oid = %s::regclass;
                    EXECUTE %s || was.options || %s;
                    EXECUTE format('SELECT setval(%%L, last_value, is_called) FROM %%s', heir, was.oid::regclass);
                    EXECUTE format('ALTER SEQUENCE %%s OWNER TO %%s', heir, was.relowner::regrole);
                    EXECUTE format('COMMENT ON SEQUENCE %%s IS %%L', heir, obj_description(was.oid, 'pg_class'));
                    FOR g IN SELECT %6$s AS role FROM pg_class, aclexplode(coalesce(relacl, acldefault('s', relowner))) WHERE oid = heir::regclass LOOP
                        EXECUTE format('REVOKE ALL ON SEQUENCE %%s FROM %%s', heir, g.role);
                    END LOOP;
                    FOR g IN SELECT %6$s AS role, privilege_type, is_grantable FROM aclexplode(nullif(was.acl, '{}')) LOOP
                        EXECUTE format('GRANT %%s ON SEQUENCE %%s TO %%s %%s', g.privilege_type, heir, g.role,
                            CASE WHEN g.is_grantable THEN 'WITH GRANT OPTION' END);
                    END LOOP;
                END""".formatted(
                                database.literal(name),
                                PgColumns.SEQUENCE_OPTIONS,
                                database.literal(retired),
                                database.literal(before),
                                database.literal(after),
                                PgPrivileges.GRANTEE));
    }

    List<OnlineStep> widen() {
        return analysis.keyColumns().members().stream()
                .filter(column -> !column.is(Column.Trait.IDENTITY))
                .flatMap(column -> Stream.ofNullable(column.sequence()))
                .distinct()
                .filter(sequence -> !describe(sequence).flag("is_wide"))
                .map(sequence -> OnlineStep.of(
                        Kind.EXCLUSIVE,
                        "Widen " + sequence,
                        List.of(),
                        List.of("ALTER SEQUENCE " + database.quote(sequence) + " AS bigint")))
                .toList();
    }
}
