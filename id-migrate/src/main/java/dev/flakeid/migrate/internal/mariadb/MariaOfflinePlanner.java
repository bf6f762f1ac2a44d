package dev.flakeid.migrate.internal.mariadb;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.sqltext.RoutineSql;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import dev.flakeid.migrate.internal.standard.StandardCatalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Puts the steps for MariaDB in order. Each can be run again, or says how to tell that it has run. */
final class MariaOfflinePlanner {
    private final MariaDatabase database;
    private final SqlRunner sql;
    private final Analysis analysis;
    private final PlanDraft draft;

    MariaOfflinePlanner(MariaDatabase database, PlanDraft draft) {
        this.database = database;
        this.sql = database.sql();
        this.analysis = draft.analysis();
        this.draft = draft;
    }

    void plan() {
        StandardCatalog.refuseGenerator(analysis);
        examineVisibility();
        List<MariaTable> tables = analysis.keyColumns().tables().stream()
                .map(name -> new MariaTable(database, draft, name))
                .toList();
        tables.forEach(MariaTable::refuseWhatCannotChange);
        List<MariaTable> altered = tables.stream().filter(MariaTable::isAltered).toList();
        altered.forEach(table -> draft.add(table.trial()));
        // The server checks only the syntax of a routine, so a faulty replacement can fail before any table changes.
        for (Catalog.Routine routine : analysis.catalog().routines()) {
            draft.findings()
                    .replacement(routine.findingId())
                    .filter(text -> routine.source() != null)
                    .ifPresent(text -> replaceRoutine(routine, text));
        }
        Map<ColumnName, TableName> sequences = createSequences();
        List<Reference> foreignKeys = analysis.keyColumns().foreignKeysToRebuild();
        for (Reference reference : foreignKeys) {
            String name = requireNonNull(reference.constraint());
            draft.add(Step.on(
                    "Drop foreign key",
                    reference.child().member(name),
                    "ALTER TABLE " + database.quote(reference.child()) + " DROP FOREIGN KEY IF EXISTS "
                            + database.quote(name)));
        }
        altered.forEach(table -> table.steps(sequences).forEach(draft::add));
        foreignKeys.forEach(this::addForeignKey);
        analysis.views().affectedViews().forEach(this::replaceView);
        draft.add(Step.of(
                "Analyze the tables",
                analysis.keyColumns().tables().stream()
                        .map(database::quote)
                        .collect(joining(", ", "ANALYZE TABLE ", ""))));
        if (analysis.request().route() == Route.UUID) {
            draft.findings()
                    .note(
                            FindingKind.CLIENTS.of("binary"),
                            "MariaDB compares binary(16) with a number without an error: id = 42 finds nothing, and id = 0 finds every row."
                                    + " No client that binds IDs as numbers may run after the migration");
        }
    }

    /** A view or routine whose text is hidden could break unseen. */
    private void examineVisibility() {
        Stream.concat(
                        analysis.catalog().views().values().stream()
                                .filter(view -> view.query().isEmpty())
                                .map(view -> FindingKind.VIEW.of(view.name())),
                        analysis.catalog().routines().stream()
                                .filter(routine -> routine.source() == null)
                                .map(Catalog.Routine::findingId))
                .forEach(id -> draft.findings()
                        .askToAccept(
                                id, "This user may not read its definition, so check yourself how it uses the IDs"));
    }

    /** A Snowflake would pull {@code AUTO_INCREMENT} into the generator's range, and {@code binary(16)} cannot have one. */
    private Map<ColumnName, TableName> createSequences() {
        Map<ColumnName, TableName> sequences = new HashMap<>();
        // An increment of 0 follows the server's own, by which the nodes of a cluster keep their IDs apart.
        String increment = sql.number("SELECT @@auto_increment_increment") == 1 ? "" : " INCREMENT BY 0";
        for (Column column : analysis.keyColumns().members()) {
            if (column.is(Column.Trait.IDENTITY)) {
                TableName sequence = draft.newName(column.id(), "seq");
                sequences.put(column.id(), sequence);
                String start = StandardCatalog.firstFreeId(
                        database, column, database.counterQuery(column.id().table()));
                String create =
                        "CREATE SEQUENCE IF NOT EXISTS " + database.quote(sequence) + increment + " START WITH ";
                List<String> statements = new ArrayList<>(List.of(
                        "SET @flake_start = " + start,
                        "EXECUTE IMMEDIATE concat(" + database.literal(create) + ", @flake_start)"));
                statements.addAll(grantsOn(sequence, column.id().table()));
                draft.add(Step.on("Create the sequence", sequence, statements).asHarmless());
            }
        }
        if (!sequences.isEmpty()) {
            draft.findings()
                    .note(
                            FindingKind.CLIENTS.of("auto-increment"),
                            "AUTO_INCREMENT gives way to a sequence as the default. An insert must leave the key out rather than give NULL or 0,"
                                    + " must read it with RETURNING rather than LAST_INSERT_ID(), and needs SELECT and INSERT on the sequence");
            draft.findings()
                    .askToAccept(
                            FindingKind.BACKUPS.of("locks"),
                            "The keys get a sequence as their default. The server refuses inserts into such a table under LOCK TABLES,"
                                    + " so a plain dump would not restore. Add --skip-add-locks to the mariadb-dump of your backups");
        }
        return sequences;
    }

    private List<String> grantsOn(TableName sequence, TableName table) {
        String isTable = StandardCatalog.isTable(database, table);
        boolean mayGrant = sql.exists("""
                SELECT 1 FROM (SELECT grantee, is_grantable FROM information_schema.user_privileges
                    UNION SELECT grantee, is_grantable FROM information_schema.schema_privileges WHERE ? LIKE table_schema) own
                WHERE is_grantable = 'YES' AND replace(grantee, '''', '') = current_user()""", table.schema());
        return sql
                .texts("SELECT grantee FROM information_schema.table_privileges WHERE privilege_type = 'INSERT' AND "
                        + isTable
                        + " UNION SELECT grantee FROM information_schema.column_privileges WHERE privilege_type = 'INSERT' AND "
                        + isTable)
                .stream()
                .filter(grantee -> mayGrant)
                .map(grantee -> "GRANT SELECT, INSERT ON " + database.quote(sequence) + " TO "
                        + account(grantee.substring(1, grantee.length() - 1).replace("'@'", "@")))
                .toList();
    }

    /** The checks stay off, so that rows which were orphans before stay as they were. The verification counts them. */
    private void addForeignKey(Reference reference) {
        String name = requireNonNull(reference.constraint());
        Row rules = sql.row(
                "SELECT * FROM information_schema.referential_constraints WHERE constraint_schema = ? AND table_name = ? AND constraint_name = ?",
                reference.child().schema(),
                reference.child().name(),
                name);
        // The server reports an explicit RESTRICT as NO ACTION after some kinds of ALTER; left out, it stays RESTRICT.
        String add = StandardCatalog.addForeignKey(database, reference, rules)
                .replaceAll(" ON (DELETE|UPDATE) RESTRICT(?=( ON UPDATE [A-Z ]+)?$)", "");
        draft.add(Step.on(
                        "Add foreign key",
                        reference.child().member(name),
                        "SET STATEMENT foreign_key_checks = 0 FOR " + add)
                .unless(StandardCatalog.hasConstraint(database, reference.child(), name, "FOREIGN KEY")));
    }

    /** {@code OR REPLACE} keeps the grants. */
    private void replaceView(Catalog.View view) {
        DefinitionRewriter.Reviewed reviewed = draft.definitions().review(view);
        draft.mayChangeIfDecided(reviewed, view.name(), "definition");
        if (reviewed.changed()) {
            Row row = sql.row(
                    "SELECT * FROM information_schema.views WHERE " + StandardCatalog.isTable(database, view.name()));
            requireDefiner(reviewed.findingId(), row.text("definer"));
            String check = row.text("check_option").equals("NONE")
                    ? ""
                    : " WITH " + row.text("check_option") + " CHECK OPTION";
            String create = "CREATE OR REPLACE ALGORITHM = %s DEFINER = %s SQL SECURITY %s VIEW %s AS %s%s"
                    .formatted(
                            row.text("algorithm"),
                            account(row.text("definer")),
                            row.text("security_type"),
                            database.quote(view.name()),
                            reviewed.sql(),
                            check);
            // The strings in a view compare by the collation under which it was created.
            draft.add(Step.on(
                    "Replace view",
                    view.name(),
                    List.of(
                            "SET @flake_collation = @@collation_connection, collation_connection = "
                                    + database.literal(row.text("collation_connection")),
                            create,
                            "SET collation_connection = @flake_collation")));
        }
    }

    /** A routine keeps the mode under which it was created. */
    private void replaceRoutine(Catalog.Routine routine, String replacement) {
        FindingId id = routine.findingId();
        String mode = database.showCreate(routine).text("sql_mode");
        boolean escapes = !mode.contains("NO_BACKSLASH_ESCAPES");
        Function<String, Tokens> read = text -> Tokens.of(text, database.syntax(), escapes);
        String definer = new RoutineSql(
                        id, read.apply(database.definitionOf(routine)), routine.name(), database.advice())
                .definer();
        requireDefiner(id, definer.replaceFirst("DEFINER=", "").replace("`", ""));
        String create = keepingOrder(
                routine,
                read.apply(new RoutineSql(id, read.apply(replacement), routine.name(), database.advice())
                        .withHead("CREATE OR REPLACE " + definer, database.quote(routine.name()))));
        draft.mayChange(id.text(), "definition");
        draft.touches(routine.name().schema());
        draft.add(Step.on(
                        "Replace",
                        id.inWords(),
                        List.of(
                                "SET @flake_mode = @@sql_mode, sql_mode = " + database.literal(mode),
                                // What splits a script into statements would take a backslash for an escape.
                                escapes || !create.contains("\\")
                                        ? create
                                        : "EXECUTE IMMEDIATE " + database.literal(create),
                                "SET sql_mode = @flake_mode"))
                .asHarmless());
    }

    /** A replaced trigger would otherwise fire after those that it fired before. */
    private String keepingOrder(Catalog.Routine routine, Tokens tokens) {
        List<String> next = sql.texts(
                """
                SELECT b.trigger_name FROM information_schema.triggers a JOIN information_schema.triggers b
                    USING (trigger_schema, event_object_table, event_manipulation, action_timing)
                WHERE a.trigger_schema = ? AND b.trigger_schema = ? AND a.trigger_name = ? AND b.action_order = a.action_order + 1
                """,
                routine.name().schema(),
                routine.name().schema(),
                routine.name().name());
        int body = tokens.find(0, tokens.size(), "EACH") + 2;
        if (routine.triggerTables().isEmpty()
                || next.isEmpty()
                || tokens.at(body).is("FOLLOWS", "PRECEDES")) {
            return tokens.text(0, tokens.size());
        }
        return tokens.text(0, body) + " PRECEDES " + database.quote(next.get(0)) + " "
                + tokens.text(body, tokens.size());
    }

    private void requireDefiner(FindingId id, String definer) {
        if (!sql.exists("""
                SELECT 1 FROM information_schema.user_privileges WHERE replace(grantee, '''', '') = current_user()
                    AND (current_user() = ? OR privilege_type IN ('SUPER', 'SET USER'))""", definer)) {
            draft.findings()
                    .refuse(
                            FindingKind.DEFINER.of(id),
                            "It must be created again as " + definer
                                    + ". Migrate as that user, or as one with SET USER");
        }
    }

    /** Quotes {@code user@host}. A role has no host. */
    private String account(String account) {
        int at = account.lastIndexOf('@');
        String host = at < 0 ? "" : account.substring(at + 1);
        return database.quote(at < 0 ? account : account.substring(0, at))
                + (host.isEmpty() ? "" : "@" + database.quote(host));
    }
}
