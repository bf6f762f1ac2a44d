package dev.flakeid.migrate.internal.postgresql;

import static java.util.Objects.requireNonNull;

import dev.flakeid.jdbc.PostgresqlFunctions;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.FindingKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Writes the statements that change the columns themselves, with their defaults, identities and sequences. */
public final class PgColumns {
    /** SQL for the options that give a {@code bigint} sequence the numbering of a row of {@code pg_sequence}. */
    public static final String SEQUENCE_OPTIONS = """
            concat('START ', seqstart, ' INCREMENT ', seqincrement, ' MINVALUE ', seqmin, ' CACHE ', seqcache,
                CASE WHEN seqmax NOT IN (32767, 2147483647) THEN ' MAXVALUE ' || seqmax END, CASE WHEN seqcycle THEN ' CYCLE' END)""";

    private static final String PAD_ARRAY = """
            CREATE FUNCTION %s(ids bigint[]) RETURNS uuid[] LANGUAGE sql IMMUTABLE STRICT AS $$
                SELECT (substring(ids::text FROM '^[^{]*') || string_agg(
                    CASE WHEN piece[1] ~ '^[0-9]' THEN lpad(to_hex(piece[1]::bigint), 32, '0') ELSE piece[1] END, '' ORDER BY place))::uuid[]
                FROM regexp_matches(substring(ids::text FROM '[{].*'), '[0-9]+|[^0-9]+', 'g') WITH ORDINALITY pieces(piece, place)
            $$""";

    private final PgDatabase database;
    private final Analysis analysis;
    private final PlanDraft draft;
    private final PgPrivileges privileges;
    private final boolean toUuid;
    private final Set<String> release = new LinkedHashSet<>();
    private final Set<String> restore = new LinkedHashSet<>();
    private final Set<TableName> sequences = new HashSet<>();

    public PgColumns(PgDatabase database, PlanDraft draft, PgPrivileges privileges) {
        this.database = database;
        this.analysis = draft.analysis();
        this.draft = draft;
        this.privileges = privileges;
        this.toUuid = analysis.request().route() == Route.UUID;
        analysis.keyColumns().members().forEach(this::planDefault);
    }

    /** What creates the SQL generator, if it is wanted. It can be run again, and refuses a format that has changed. */
    List<String> installGenerator() {
        if (analysis.request().generatorLeases() == null) {
            return List.of();
        }
        return generator().statements();
    }

    private PostgresqlFunctions generator() {
        return PostgresqlFunctions.of(analysis.request().format())
                .inSchema(analysis.journalSchema())
                .withLeaseTable(requireNonNull(analysis.request().generatorLeases()));
    }

    /** What must happen before the types change. */
    List<String> release() {
        return List.copyOf(release);
    }

    /** What gives the columns their defaults back. */
    List<String> restore() {
        return List.copyOf(restore);
    }

    /** One statement for each table, so that it is rewritten once. It reaches partitions and inheritance children too. */
    List<String> alter(TableName table) {
        List<String> statements = new ArrayList<>();
        List<String> cleanUp = new ArrayList<>();
        List<String> clauses = new ArrayList<>();
        for (Column column : analysis.keyColumns().changesOf(table)) {
            String name = database.quote(column.name());
            String clause =
                    "\n    ALTER COLUMN " + name + " TYPE " + analysis.request().route();
            if (column.is(Column.Trait.INHERITED)) {
                continue;
            }
            if (!column.is(Column.Trait.ARRAY)) {
                clauses.add(toUuid ? clause + " USING " + database.pad(name) : clause);
            } else if (toUuid) {
                String helper = database.quote(draft.newName(column.id(), "pad"));
                statements.add(PAD_ARRAY.formatted(helper));
                cleanUp.add("DROP FUNCTION " + helper + "(bigint[])");
                clauses.add(clause + "[] USING " + helper + "(" + name + "::bigint[])");
            } else {
                clauses.add(clause + "[]");
            }
        }
        if (!clauses.isEmpty()) {
            statements.add("ALTER TABLE " + database.quote(table) + String.join(",", clauses));
        }
        statements.addAll(cleanUp);
        return statements;
    }

    private void planDefault(Column column) {
        boolean changes = analysis.keyColumns().changes(column.id());
        boolean generator = analysis.usesGenerator(column.id());
        String expression = column.defaultValue();
        TableName sequence = column.sequence();
        if (sequence != null && column.is(Column.Trait.IDENTITY)) {
            planIdentity(column, sequence, toUuid || generator || takesGeneratorFromRoot(column));
        } else if (sequence != null) {
            widen(sequence);
        }
        if (generator || takesGeneratorFromRoot(column)) {
            restore.add(alterOnly(column) + " SET DEFAULT " + generator().generatorName() + "()");
            draft.mayChange(column.id(), "default");
        }
        if (expression != null && changes && !column.is(Column.Trait.GENERATED)) {
            release.add(alterOnly(column) + " DROP DEFAULT");
        }
        if (generator || takesGeneratorFromRoot(column) || !changes) {
            return;
        }
        if (sequence != null && (expression == null ? toUuid : isNextValue(expression))) {
            String next = "nextval(" + database.literal(database.quote(sequence)) + ")";
            restore.add(alterOnly(column) + " SET DEFAULT " + (toUuid ? database.pad(next) : next));
        } else if (expression != null && !column.is(Column.Trait.GENERATED)) {
            DefinitionRewriter.Reviewed reviewed = draft.definitions().reviewDefault(column, expression);
            draft.mayChangeIfDecided(
                    reviewed, column.id().table(), SchemaSnapshot.aspect("column", column.name(), "default"));
            restore.add(alterOnly(column) + " SET DEFAULT " + reviewed.sql());
        }
    }

    public static boolean isNextValue(String expression) {
        return expression.matches("nextval\\('(?:[^']|'')*'::regclass\\)");
    }

    private boolean takesGeneratorFromRoot(Column column) {
        return column.isSerial()
                && analysis.catalog().table(column.id().table()).parents().stream()
                        .flatMap(parent -> analysis.catalog().find(parent.column(column.name())).stream())
                        .anyMatch(parent -> analysis.usesGenerator(parent.id()) || takesGeneratorFromRoot(parent));
    }

    private void planIdentity(Column column, TableName sequence, boolean mustGo) {
        if (!sequences.add(sequence)) {
            return;
        }
        draft.mayChange(sequence.toString(), "width");
        Row row =
                database.sql().row("""
                SELECT s.oid, s.relowner::regrole AS owner, s.relpersistence = 'u' AS is_unlogged, refobjid::regclass AS root,
                    quote_literal(obj_description(s.oid, 'pg_class')) AS comment,
                    %s AS options
                FROM pg_class s JOIN pg_sequence ON seqrelid = s.oid
                JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = s.oid AND deptype = 'i'
                WHERE relname = ? AND relnamespace = ?::regnamespace""".formatted(SEQUENCE_OPTIONS), sequence.name(), database.quote(sequence.schema()));
        String alter = "ALTER TABLE " + row.text("root") + " ALTER COLUMN " + database.quote(column.name());
        if (!mustGo) {
            release.add(alter + " SET GENERATED BY DEFAULT");
            return;
        }
        // Dropping an identity deletes its sequence, so a plain one takes over its name and its position first.
        String name = database.quote(sequence);
        TableName old = draft.newName(column.id(), "old");
        release.add("ALTER SEQUENCE " + name + " RENAME TO " + database.quote(old.name()));
        release.add("CREATE " + (row.flag("is_unlogged") ? "UNLOGGED " : "") + "SEQUENCE " + name + " AS bigint "
                + row.text("options"));
        release.add("SELECT setval(" + database.literal(name) + ", last_value, is_called) FROM " + database.quote(old));
        release.add(alter + " DROP IDENTITY");
        List<String> statements = privileges.ofRelation("SEQUENCE", name, row.text("oid"));
        statements.add(
                "ALTER SEQUENCE " + name + " OWNED BY " + row.text("root") + "." + database.quote(column.name()));
        Dependent.comment(statements, "SEQUENCE " + name, row, "comment");
        restore.addAll(statements);
        grantToInserters(column, sequence, row.text("owner"));
    }

    /** An identity draws from its sequence with no privilege on it, but a default needs one. */
    private void grantToInserters(Column column, TableName sequence, String owner) {
        Set<TableName> targets = new LinkedHashSet<>();
        analysis.keyColumns().members().stream()
                .filter(it -> sequence.equals(it.sequence()))
                .forEach(it -> targets.add(it.id().table()));
        for (Catalog.View view : analysis.views().affectedViews()) {
            if (!Collections.disjoint(analysis.views().sourcesOf(view), targets)) {
                targets.add(view.name());
            }
        }
        List<String> roles = privileges.inserters(targets, owner);
        if (!roles.isEmpty() && !analysis.usesGenerator(column.id())) {
            restore.add("GRANT USAGE ON SEQUENCE " + database.quote(sequence) + " TO " + String.join(", ", roles));
            draft.mayChange(sequence.toString(), "grants");
            draft.findings()
                    .note(
                            FindingKind.IDENTITY.of(column.id()),
                            "Its identity becomes a sequence, which " + String.join(", ", roles)
                                    + " may use so that their inserts keep working");
        }
    }

    private void widen(TableName sequence) {
        Row row = database.sql().row("""
                SELECT seqtypid = 'bigint'::regtype AS is_wide, pg_has_role(relowner, 'USAGE') AS is_owned, relowner::regrole AS owner
                FROM pg_class s JOIN pg_sequence ON seqrelid = s.oid WHERE relname = ? AND relnamespace = ?::regnamespace
                """, sequence.name(), database.quote(sequence.schema()));
        if (!row.flag("is_wide")) {
            release.add("ALTER SEQUENCE " + database.quote(sequence) + " AS bigint");
            draft.mayChange(sequence.toString(), "width");
            if (!row.flag("is_owned")) {
                draft.findings()
                        .refuse(
                                FindingKind.OWNER.of(sequence),
                                "It must be widened, and belongs to " + row.text("owner")
                                        + ". Migrate as a member of that role");
            }
        }
    }

    private String alterOnly(Column column) {
        return "ALTER TABLE ONLY " + database.quote(column.id().table()) + " ALTER COLUMN "
                + database.quote(column.name());
    }
}
