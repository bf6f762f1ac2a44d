package dev.flakeid.migrate.internal.h2;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.standard.StandardCatalog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Puts the steps for H2 in order. Each can be run again, or says how to tell that it has run. */
final class H2OfflinePlanner {
    private final H2Database database;
    private final SqlRunner sql;
    private final Analysis analysis;
    private final PlanDraft draft;
    private final boolean toUuid;
    private final List<Step> afterTables = new ArrayList<>();

    H2OfflinePlanner(H2Database database, PlanDraft draft) {
        this.database = database;
        this.sql = database.sql();
        this.analysis = draft.analysis();
        this.draft = draft;
        this.toUuid = analysis.request().route() == Route.UUID;
    }

    void plan() {
        StandardCatalog.refuseGenerator(analysis);
        examineFunctions();
        // H2 copies a table to alter it, which fails while a synonym or a view that no longer compiles points at it.
        List<Catalog.View> views = analysis.views().affectedViews();
        List<Step> synonyms = dropSynonyms(views);
        for (int i = views.size() - 1; i >= 0; i--) {
            suspendView(views.get(i));
        }
        analysis.keyColumns().foreignKeysToRebuild().forEach(this::rebuildForeignKey);
        for (TableName table : analysis.keyColumns().tables()) {
            StandardCatalog.refuseGeneratedColumns(analysis, draft.findings(), table);
            if (analysis.catalog().table(table).foreign()) {
                draft.findings()
                        .refuse(FindingKind.TABLE.of(table), "It is linked to another database. Convert it there");
            }
            rebuildChecks(table);
        }
        analysis.keyColumns().members().forEach(this::convert);
        afterTables.forEach(draft::add);
        views.forEach(this::restoreView);
        synonyms.forEach(draft::add);
        if (database.sql()
                .exists("SELECT 1 FROM INFORMATION_SCHEMA.users WHERE user_name = CURRENT_USER AND is_admin")) {
            analyze();
        } else {
            draft.findings()
                    .note(
                            FindingKind.RIGHTS.of("hidden"),
                            "Only an administrator sees grants, so the verification cannot compare them. No step changes one");
        }
    }

    private void analyze() {
        draft.add(Step.of(
                "Analyze the tables",
                analysis.keyColumns().tables().stream()
                        .map(table -> "ANALYZE TABLE " + database.quote(table))
                        .toList()));
    }

    private void examineFunctions() {
        for (Row row : sql.rows(
                "SELECT DISTINCT routine_schema, routine_name FROM INFORMATION_SCHEMA.routines WHERE upper(routine_schema) <> 'PG_CATALOG'")) {
            draft.findings()
                    .askToAccept(
                            FindingKind.FUNCTION.of(row.table("routine_schema", "routine_name")),
                            "It is Java code, so check yourself whether it takes or reads IDs");
        }
    }

    private List<Step> dropSynonyms(List<Catalog.View> views) {
        Set<TableName> targets = new HashSet<>(analysis.keyColumns().tables());
        views.forEach(view -> targets.add(view.name()));
        List<Step> creates = new ArrayList<>();
        for (Row row : sql.rows("SELECT * FROM INFORMATION_SCHEMA.synonyms ORDER BY synonym_schema, synonym_name")) {
            TableName synonym = row.table("synonym_schema", "synonym_name");
            TableName target = row.table("synonym_for_schema", "synonym_for");
            if (targets.contains(target)) {
                draft.add(Step.on("Drop synonym", synonym, "DROP SYNONYM IF EXISTS " + database.quote(synonym)));
                creates.add(Step.on(
                        "Create synonym",
                        synonym,
                        "CREATE SYNONYM IF NOT EXISTS " + database.quote(synonym) + " FOR " + database.quote(target)));
            }
        }
        return creates;
    }

    /** The rows are not checked again, so that any orphans stay as they were. The verification counts them. */
    private void rebuildForeignKey(Reference reference) {
        String name = requireNonNull(reference.constraint());
        Row rules = sql.row(
                "SELECT * FROM INFORMATION_SCHEMA.referential_constraints WHERE constraint_schema = ? AND constraint_name = ?",
                reference.child().schema(),
                name);
        rebuildConstraint(
                reference.child(),
                name,
                "FOREIGN KEY",
                StandardCatalog.addForeignKey(database, reference, rules) + " NOCHECK");
    }

    private void rebuildChecks(TableName table) {
        Set<String> changed = analysis.keyColumns().changesOf(table).stream()
                .map(it -> it.name().toLowerCase(Locale.ROOT))
                .collect(toSet());
        for (String name : sql.texts(
                "SELECT constraint_name FROM INFORMATION_SCHEMA.table_constraints WHERE constraint_type = 'CHECK' AND "
                        + StandardCatalog.isTable(database, table) + " ORDER BY 1")) {
            String clause = sql.texts(
                            "SELECT check_clause FROM INFORMATION_SCHEMA.check_constraints WHERE constraint_schema = ? AND constraint_name = ?",
                            table.schema(),
                            name)
                    .get(0);
            if (StandardCatalog.mentions(clause, changed, database.syntax())) {
                DefinitionRewriter.Reviewed check = draft.definitions()
                        .review(FindingKind.CHECK.of(table.member(name)), "CHECK (" + clause + ")", table);
                draft.mayChangeIfDecided(check, table, SchemaSnapshot.aspect("constraint", name, "definition"));
                rebuildConstraint(
                        table,
                        name,
                        "CHECK",
                        "ALTER TABLE " + database.quote(table) + " ADD CONSTRAINT " + database.quote(name) + " "
                                + check.sql());
            }
        }
    }

    private void rebuildConstraint(TableName table, String name, String type, String add) {
        String description = type.toLowerCase(Locale.ROOT) + " " + table.member(name);
        String exists = StandardCatalog.hasConstraint(database, table, name, type);
        draft.add(Step.on(
                "Drop",
                description,
                "ALTER TABLE " + database.quote(table) + " DROP CONSTRAINT IF EXISTS " + database.quote(name)));
        afterTables.add(Step.on("Add", description, add).unless(exists));
        afterTables.add(Step.on(
                "Describe",
                description,
                comments(
                        "CONSTRAINT " + database.quote(new TableName(table.schema(), name)),
                        exists.replaceFirst("SELECT 1", "SELECT remarks"))));
    }

    /** In some of H2's modes a given ID moves the identity, and a Snowflake would move it into the generator's range. */
    private void convert(Column column) {
        ColumnName id = column.id();
        String name = database.quote(id.name());
        String alter = "ALTER TABLE " + database.quote(id.table()) + " ALTER COLUMN " + name;
        boolean changes = analysis.keyColumns().changes(id);
        if (!changes && !column.is(Column.Trait.IDENTITY)) {
            return;
        }
        Row row = sql.row("SELECT *" + database.isColumn(id));
        String expression = column.defaultValue();
        if (column.is(Column.Trait.IDENTITY)) {
            String sequence = database.quote(draft.newName(id, "seq"));
            String create = "CREATE SEQUENCE IF NOT EXISTS " + sequence + " INCREMENT BY "
                    + row.text("identity_increment") + " START WITH ";
            draft.add(Step.on(
                    "Create a sequence for",
                    id,
                    "EXECUTE IMMEDIATE " + database.literal(create) + " || "
                            + StandardCatalog.firstFreeId(
                                    database, column, "SELECT identity_base" + database.isColumn(id))));
            draft.add(Step.on("Drop the identity of", id, alter + " DROP IDENTITY"));
            expression = "NEXT VALUE FOR " + sequence;
        } else if (expression != null) {
            draft.add(Step.on("Drop the default of", id, alter + " DROP DEFAULT"));
        }
        if (changes) {
            String type = analysis.request().route().name();
            draft.add(Step.on(
                            "Convert",
                            id,
                            alter + " SET DATA TYPE " + type + (toUuid ? " USING " + database.pad(name) : ""))
                    .unless("SELECT 1" + database.isColumn(id) + " AND upper(data_type) = '" + type
                            + "' AND domain_name IS NULL"));
        }
        if (expression != null) {
            List<String> statements = new ArrayList<>(List.of(alter + " SET DEFAULT " + defaultOf(column, expression)));
            if (row.flag("default_on_null")) {
                statements.add(alter + " SET DEFAULT ON NULL");
            }
            draft.add(Step.on("Set the default of", id, statements));
        }
    }

    private String defaultOf(Column column, String expression) {
        if (StandardCatalog.isOnlyNextValue(expression, database.syntax())) {
            return toUuid ? database.pad(expression) : expression;
        }
        DefinitionRewriter.Reviewed reviewed = draft.definitions().reviewDefault(column, expression);
        draft.mayChangeIfDecided(
                reviewed, column.id().table(), SchemaSnapshot.aspect("column", column.name(), "default"));
        return reviewed.sql();
    }

    private void restoreView(Catalog.View view) {
        DefinitionRewriter.Reviewed reviewed = draft.definitions().review(view);
        draft.mayChangeIfDecided(reviewed, view.name(), "definition");
        String isView = StandardCatalog.isTable(database, view.name());
        if (!sql.exists("SELECT 1 FROM INFORMATION_SCHEMA.views WHERE status = 'VALID' AND " + isView)) {
            draft.findings()
                    .refuse(
                            FindingKind.DEPENDENT.of("view " + view.name()),
                            "It does not compile, so it could not be created again. Repair or drop it first");
        }
        draft.add(Step.on("Restore view", view.name(), replaceView(view, reviewed.sql())));
    }

    /** A dropped view would lose its grants, which only an administrator can read. So it stays, and reads no table. */
    private void suspendView(Catalog.View view) {
        String nulls = String.join(", ", Collections.nCopies(view.columns().size(), "NULL"));
        draft.add(Step.on(
                "Suspend view",
                view.name(),
                replaceView(view, "SELECT " + nulls + " WHERE SIGNAL('55000', 'A migration is unfinished') IS NULL")));
    }

    private String replaceView(Catalog.View view, String query) {
        return "CREATE OR REPLACE VIEW " + database.quote(view.name()) + " ("
                + database.quote(view.columns().stream().map(Column::name).toList()) + ") AS\n" + query;
    }

    private List<String> comments(String object, String query) {
        return sql.texts(query).stream()
                .map(comment -> "COMMENT ON " + object + " IS " + database.literal(comment))
                .toList();
    }
}
