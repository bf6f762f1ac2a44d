package dev.flakeid.migrate;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Puts the steps for MariaDB in order. Each can be run again, or says how to tell that it has run. */
final class MariaConversion {
    private final MariaBackend backend;
    private final Sql sql;
    private final Analysis analysis;
    private final Conversion conversion;

    MariaConversion(MariaBackend backend, Analysis analysis, Conversion conversion) {
        this.backend = backend;
        this.sql = backend.sql;
        this.analysis = analysis;
        this.conversion = conversion;
    }

    void plan() {
        StandardCatalog.refuseGenerator(analysis);
        examineVisibility();
        List<MariaTable> tables = analysis.family.tables().stream()
                .map(name -> new MariaTable(backend, analysis, conversion, name))
                .toList();
        tables.forEach(MariaTable::refuseWhatCannotChange);
        List<MariaTable> altered = tables.stream().filter(MariaTable::isAltered).toList();
        altered.forEach(table -> conversion.add(table.trial()));
        // The server checks only the syntax of a routine, so a faulty replacement can fail before any table changes.
        for (Catalog.Routine routine : analysis.catalog.routines()) {
            analysis.findings
                    .replacement(routine.findingId())
                    .filter(text -> routine.source() != null)
                    .ifPresent(text -> replaceRoutine(routine, text));
        }
        Map<ColumnName, TableName> sequences = createSequences();
        List<Link> foreignKeys = analysis.family.foreignKeysToRebuild();
        for (Link link : foreignKeys) {
            String name = requireNonNull(link.constraint());
            conversion.add(Step.of(
                    "Drop foreign key " + link.child().member(name),
                    "ALTER TABLE " + backend.quote(link.child()) + " DROP FOREIGN KEY IF EXISTS "
                            + backend.quote(name)));
        }
        altered.forEach(table -> table.steps(sequences).forEach(conversion::add));
        foreignKeys.forEach(this::addForeignKey);
        analysis.definitions.affectedViews().forEach(this::replaceView);
        conversion.add(Step.of(
                "Analyze the tables",
                analysis.family.tables().stream().map(backend::quote).collect(joining(", ", "ANALYZE TABLE ", ""))));
        if (analysis.request.route == Route.UUID) {
            analysis.findings.note(
                    "clients:binary",
                    "MariaDB compares binary(16) with a number without an error: id = 42 finds nothing, and id = 0 finds every row."
                            + " No client that binds IDs as numbers may run after the migration");
        }
    }

    /** A view or routine whose text is hidden could break unseen. */
    private void examineVisibility() {
        Stream.concat(
                        analysis.catalog.views().values().stream()
                                .filter(view -> view.query().isEmpty())
                                .map(view -> "view:" + view.name()),
                        analysis.catalog.routines().stream()
                                .filter(routine -> routine.source() == null)
                                .map(Catalog.Routine::findingId))
                .forEach(id -> analysis.findings.askToAccept(
                        id, "This user may not read its definition, so check yourself how it uses the IDs"));
    }

    /** A Snowflake would pull {@code AUTO_INCREMENT} into the generator's range, and {@code binary(16)} cannot have one. */
    private Map<ColumnName, TableName> createSequences() {
        Map<ColumnName, TableName> sequences = new HashMap<>();
        // An increment of 0 follows the server's own, by which the nodes of a cluster keep their IDs apart.
        String increment = sql.number("SELECT @@auto_increment_increment") == 1 ? "" : " INCREMENT BY 0";
        for (Column column : analysis.family.members()) {
            if (column.is(Column.Trait.IDENTITY)) {
                TableName sequence = conversion.newName(column.id(), "seq");
                sequences.put(column.id(), sequence);
                String start = StandardCatalog.firstFreeId(
                        backend, column, backend.counterQuery(column.id().table()));
                String create = "CREATE SEQUENCE IF NOT EXISTS " + backend.quote(sequence) + increment + " START WITH ";
                List<String> statements = new ArrayList<>(List.of(
                        "SET @flake_start = " + start,
                        "EXECUTE IMMEDIATE concat(" + backend.literal(create) + ", @flake_start)"));
                statements.addAll(grantsOn(sequence, column.id().table()));
                conversion.add(
                        Step.of("Create the sequence " + sequence, statements).asHarmless());
            }
        }
        if (!sequences.isEmpty()) {
            analysis.findings.note(
                    "clients:auto-increment",
                    "AUTO_INCREMENT gives way to a sequence as the default. An insert must leave the key out rather than give NULL or 0,"
                            + " must read it with RETURNING rather than LAST_INSERT_ID(), and needs SELECT and INSERT on the sequence");
            analysis.findings.askToAccept(
                    "backups:locks",
                    "The keys get a sequence as their default. The server refuses inserts into such a table under LOCK TABLES,"
                            + " so a plain dump would not restore. Add --skip-add-locks to the mariadb-dump of your backups");
        }
        return sequences;
    }

    private List<String> grantsOn(TableName sequence, TableName table) {
        String isTable = StandardCatalog.isTable(backend, table);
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
                .map(grantee -> "GRANT SELECT, INSERT ON " + backend.quote(sequence) + " TO "
                        + account(grantee.substring(1, grantee.length() - 1).replace("'@'", "@")))
                .toList();
    }

    /** The checks stay off, so that rows which were orphans before stay as they were. The verification counts them. */
    private void addForeignKey(Link link) {
        String name = requireNonNull(link.constraint());
        Row rules = sql.row(
                "SELECT * FROM information_schema.referential_constraints WHERE constraint_schema = ? AND table_name = ? AND constraint_name = ?",
                link.child().schema(),
                link.child().name(),
                name);
        // The server reports an explicit RESTRICT as NO ACTION after some kinds of ALTER; left out, it stays RESTRICT.
        String add = StandardCatalog.addForeignKey(backend, link, rules)
                .replaceAll(" ON (DELETE|UPDATE) RESTRICT(?=( ON UPDATE [A-Z ]+)?$)", "");
        conversion.add(Step.of(
                        "Add foreign key " + link.child().member(name),
                        "SET STATEMENT foreign_key_checks = 0 FOR " + add)
                .unless(StandardCatalog.hasConstraint(backend, link.child(), name, "FOREIGN KEY")));
    }

    /** {@code OR REPLACE} keeps the grants. */
    private void replaceView(Catalog.View view) {
        Definitions.Reviewed reviewed = analysis.definitions.review(view);
        conversion.mayChangeIfDecided(reviewed, view.name(), "definition");
        if (reviewed.changed()) {
            Row row = sql.row(
                    "SELECT * FROM information_schema.views WHERE " + StandardCatalog.isTable(backend, view.name()));
            requireDefiner(reviewed.findingId(), row.text("definer"));
            String check = row.text("check_option").equals("NONE")
                    ? ""
                    : " WITH " + row.text("check_option") + " CHECK OPTION";
            String create = "CREATE OR REPLACE ALGORITHM = %s DEFINER = %s SQL SECURITY %s VIEW %s AS %s%s"
                    .formatted(
                            row.text("algorithm"),
                            account(row.text("definer")),
                            row.text("security_type"),
                            backend.quote(view.name()),
                            reviewed.sql(),
                            check);
            // The strings in a view compare by the collation under which it was created.
            conversion.add(Step.of(
                    "Replace view " + view.name(),
                    List.of(
                            "SET @flake_collation = @@collation_connection, collation_connection = "
                                    + backend.literal(row.text("collation_connection")),
                            create,
                            "SET collation_connection = @flake_collation")));
        }
    }

    /** A routine keeps the mode under which it was created. */
    private void replaceRoutine(Catalog.Routine routine, String replacement) {
        String id = routine.findingId();
        String mode = backend.showCreate(routine).text("sql_mode");
        boolean escapes = !mode.contains("NO_BACKSLASH_ESCAPES");
        Function<String, Tokens> read = text -> Tokens.of(text, backend.dialect, escapes);
        String definer = new RoutineSql(id, read.apply(backend.definitionOf(routine)), routine.name()).definer();
        requireDefiner(id, definer.replaceFirst("DEFINER=", "").replace("`", ""));
        String create = keepingOrder(
                routine,
                read.apply(new RoutineSql(id, read.apply(replacement), routine.name())
                        .withHead("CREATE OR REPLACE " + definer, backend.quote(routine.name()))));
        conversion.mayChange(id, "definition");
        conversion.touches(routine.name().schema());
        conversion.add(Step.of(
                        "Replace " + id.replaceFirst(":", " "),
                        List.of(
                                "SET @flake_mode = @@sql_mode, sql_mode = " + backend.literal(mode),
                                // What splits a script into statements would take a backslash for an escape.
                                escapes || !create.contains("\\")
                                        ? create
                                        : "EXECUTE IMMEDIATE " + backend.literal(create),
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
        return tokens.text(0, body) + " PRECEDES " + backend.quote(next.get(0)) + " "
                + tokens.text(body, tokens.size());
    }

    private void requireDefiner(String id, String definer) {
        if (!sql.exists("""
                SELECT 1 FROM information_schema.user_privileges WHERE replace(grantee, '''', '') = current_user()
                    AND (current_user() = ? OR privilege_type IN ('SUPER', 'SET USER'))""", definer)) {
            analysis.findings.refuse(
                    "definer:" + id,
                    "It must be created again as " + definer + ". Migrate as that user, or as one with SET USER");
        }
    }

    /** Quotes {@code user@host}. A role has no host. */
    private String account(String account) {
        int at = account.lastIndexOf('@');
        String host = at < 0 ? "" : account.substring(at + 1);
        return backend.quote(at < 0 ? account : account.substring(0, at))
                + (host.isEmpty() ? "" : "@" + backend.quote(host));
    }
}
