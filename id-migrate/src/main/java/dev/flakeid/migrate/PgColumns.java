package dev.flakeid.migrate;

import static java.util.Objects.requireNonNull;

import dev.flakeid.jdbc.PostgresqlFunctions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Writes the statements that change the columns themselves, with their defaults, identities and sequences. */
final class PgColumns {
    /** SQL for the options that give a {@code bigint} sequence the numbering of a row of {@code pg_sequence}. */
    static final String SEQUENCE_OPTIONS = """
            concat('START ', seqstart, ' INCREMENT ', seqincrement, ' MINVALUE ', seqmin, ' CACHE ', seqcache,
                CASE WHEN seqmax NOT IN (32767, 2147483647) THEN ' MAXVALUE ' || seqmax END, CASE WHEN seqcycle THEN ' CYCLE' END)""";

    private static final String PAD_ARRAY = """
            CREATE FUNCTION %s(ids bigint[]) RETURNS uuid[] LANGUAGE sql IMMUTABLE STRICT AS $$
                SELECT (substring(ids::text FROM '^[^{]*') || string_agg(
                    CASE WHEN piece[1] ~ '^[0-9]' THEN lpad(to_hex(piece[1]::bigint), 32, '0') ELSE piece[1] END, '' ORDER BY place))::uuid[]
                FROM regexp_matches(substring(ids::text FROM '[{].*'), '[0-9]+|[^0-9]+', 'g') WITH ORDINALITY pieces(piece, place)
            $$""";

    private final PgBackend backend;
    private final Analysis analysis;
    private final Conversion conversion;
    private final PgPrivileges privileges;
    private final boolean toUuid;
    private final Set<String> release = new LinkedHashSet<>();
    private final Set<String> restore = new LinkedHashSet<>();
    private final Set<TableName> sequences = new HashSet<>();

    PgColumns(PgBackend backend, Analysis analysis, Conversion conversion, PgPrivileges privileges) {
        this.backend = backend;
        this.analysis = analysis;
        this.conversion = conversion;
        this.privileges = privileges;
        this.toUuid = analysis.request.route == Route.UUID;
        analysis.family.members().forEach(this::planDefault);
    }

    /** What creates the SQL generator, if it is wanted. It can be run again, and refuses a format that has changed. */
    List<String> installGenerator() {
        if (analysis.request.generatorLeases == null) {
            return List.of();
        }
        return generator().statements();
    }

    private PostgresqlFunctions generator() {
        return PostgresqlFunctions.of(analysis.request.format)
                .inSchema(backend.journalSchema(analysis))
                .withLeaseTable(requireNonNull(analysis.request.generatorLeases));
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
        for (Column column : analysis.family.changesOf(table)) {
            String name = backend.quote(column.name());
            String clause = "\n    ALTER COLUMN " + name + " TYPE " + analysis.request.route;
            if (column.is(Column.Trait.INHERITED)) {
                continue;
            }
            if (!column.is(Column.Trait.ARRAY)) {
                clauses.add(toUuid ? clause + " USING " + backend.pad(name) : clause);
            } else if (toUuid) {
                String helper = backend.quote(conversion.newName(column.id(), "pad"));
                statements.add(PAD_ARRAY.formatted(helper));
                cleanUp.add("DROP FUNCTION " + helper + "(bigint[])");
                clauses.add(clause + "[] USING " + helper + "(" + name + "::bigint[])");
            } else {
                clauses.add(clause + "[]");
            }
        }
        if (!clauses.isEmpty()) {
            statements.add("ALTER TABLE " + backend.quote(table) + String.join(",", clauses));
        }
        statements.addAll(cleanUp);
        return statements;
    }

    private void planDefault(Column column) {
        boolean changes = analysis.family.changes(column.id());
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
            conversion.mayChange(column.id(), "default");
        }
        if (expression != null && changes && !column.is(Column.Trait.GENERATED)) {
            release.add(alterOnly(column) + " DROP DEFAULT");
        }
        if (generator || takesGeneratorFromRoot(column) || !changes) {
            return;
        }
        if (sequence != null && (expression == null ? toUuid : isNextValue(expression))) {
            String next = "nextval(" + backend.literal(backend.quote(sequence)) + ")";
            restore.add(alterOnly(column) + " SET DEFAULT " + (toUuid ? backend.pad(next) : next));
        } else if (expression != null && !column.is(Column.Trait.GENERATED)) {
            Definitions.Reviewed reviewed = analysis.definitions.reviewDefault(column, expression);
            conversion.mayChangeIfDecided(
                    reviewed, column.id().table(), Facts.aspect("column", column.name(), "default"));
            restore.add(alterOnly(column) + " SET DEFAULT " + reviewed.sql());
        }
    }

    static boolean isNextValue(String expression) {
        return expression.matches("nextval\\('(?:[^']|'')*'::regclass\\)");
    }

    private boolean takesGeneratorFromRoot(Column column) {
        return column.isSerial()
                && analysis.catalog.table(column.id().table()).parents().stream()
                        .flatMap(parent -> analysis.catalog.find(parent.column(column.name())).stream())
                        .anyMatch(parent -> analysis.usesGenerator(parent.id()) || takesGeneratorFromRoot(parent));
    }

    private void planIdentity(Column column, TableName sequence, boolean mustGo) {
        if (!sequences.add(sequence)) {
            return;
        }
        conversion.mayChange(sequence.toString(), "width");
        Row row = backend.sql.row("""
                SELECT s.oid, s.relowner::regrole AS owner, s.relpersistence = 'u' AS is_unlogged, refobjid::regclass AS root,
                    quote_literal(obj_description(s.oid, 'pg_class')) AS comment,
                    %s AS options
                FROM pg_class s JOIN pg_sequence ON seqrelid = s.oid
                JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = s.oid AND deptype = 'i'
                WHERE relname = ? AND relnamespace = ?::regnamespace""".formatted(SEQUENCE_OPTIONS), sequence.name(), backend.quote(sequence.schema()));
        String alter = "ALTER TABLE " + row.text("root") + " ALTER COLUMN " + backend.quote(column.name());
        if (!mustGo) {
            release.add(alter + " SET GENERATED BY DEFAULT");
            return;
        }
        // Dropping an identity deletes its sequence, so a plain one takes over its name and its position first.
        String name = backend.quote(sequence);
        TableName old = conversion.newName(column.id(), "old");
        release.add("ALTER SEQUENCE " + name + " RENAME TO " + backend.quote(old.name()));
        release.add("CREATE " + (row.flag("is_unlogged") ? "UNLOGGED " : "") + "SEQUENCE " + name + " AS bigint "
                + row.text("options"));
        release.add("SELECT setval(" + backend.literal(name) + ", last_value, is_called) FROM " + backend.quote(old));
        release.add(alter + " DROP IDENTITY");
        List<String> statements = privileges.ofRelation("SEQUENCE", name, row.text("oid"));
        statements.add("ALTER SEQUENCE " + name + " OWNED BY " + row.text("root") + "." + backend.quote(column.name()));
        PgObject.comment(statements, "SEQUENCE " + name, row, "comment");
        restore.addAll(statements);
        grantToInserters(column, sequence, row.text("owner"));
    }

    /** An identity draws from its sequence with no privilege on it, but a default needs one. */
    private void grantToInserters(Column column, TableName sequence, String owner) {
        Set<TableName> targets = new LinkedHashSet<>();
        analysis.family.members().stream()
                .filter(it -> sequence.equals(it.sequence()))
                .forEach(it -> targets.add(it.id().table()));
        for (Catalog.View view : analysis.definitions.affectedViews()) {
            if (!Collections.disjoint(analysis.definitions.sourcesOf(view), targets)) {
                targets.add(view.name());
            }
        }
        List<String> roles = privileges.inserters(targets, owner);
        if (!roles.isEmpty() && !analysis.usesGenerator(column.id())) {
            restore.add("GRANT USAGE ON SEQUENCE " + backend.quote(sequence) + " TO " + String.join(", ", roles));
            conversion.mayChange(sequence.toString(), "grants");
            analysis.findings.note(
                    "identity:" + column.id(),
                    "Its identity becomes a sequence, which " + String.join(", ", roles)
                            + " may use so that their inserts keep working");
        }
    }

    private void widen(TableName sequence) {
        Row row = backend.sql.row("""
                SELECT seqtypid = 'bigint'::regtype AS is_wide, pg_has_role(relowner, 'USAGE') AS is_owned, relowner::regrole AS owner
                FROM pg_class s JOIN pg_sequence ON seqrelid = s.oid WHERE relname = ? AND relnamespace = ?::regnamespace
                """, sequence.name(), backend.quote(sequence.schema()));
        if (!row.flag("is_wide")) {
            release.add("ALTER SEQUENCE " + backend.quote(sequence) + " AS bigint");
            conversion.mayChange(sequence.toString(), "width");
            if (!row.flag("is_owned")) {
                analysis.findings.refuse(
                        "owner:" + sequence,
                        "It must be widened, and belongs to " + row.text("owner")
                                + ". Migrate as a member of that role");
            }
        }
    }

    private String alterOnly(Column column) {
        return "ALTER TABLE ONLY " + backend.quote(column.id().table()) + " ALTER COLUMN "
                + backend.quote(column.name());
    }
}
