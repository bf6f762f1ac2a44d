package dev.flakeid.migrate;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Puts the steps for H2 in order. Each can be run again, or says how to tell that it has run. */
final class H2Conversion {
    private final H2Backend backend;
    private final Sql sql;
    private final Analysis analysis;
    private final Conversion conversion;
    private final boolean toUuid;
    private final List<Step> afterTables = new ArrayList<>();

    H2Conversion(H2Backend backend, Analysis analysis, Conversion conversion) {
        this.backend = backend;
        this.sql = backend.sql;
        this.analysis = analysis;
        this.conversion = conversion;
        this.toUuid = analysis.request.route == Route.UUID;
    }

    void plan() {
        StandardCatalog.refuseGenerator(analysis);
        examineFunctions();
        // H2 copies a table to alter it, which fails while a synonym or a view that no longer compiles points at it.
        List<Catalog.View> views = analysis.definitions.affectedViews();
        List<Step> synonyms = dropSynonyms(views);
        for (int i = views.size() - 1; i >= 0; i--) {
            suspendView(views.get(i));
        }
        analysis.family.foreignKeysToRebuild().forEach(this::rebuildForeignKey);
        for (TableName table : analysis.family.tables()) {
            StandardCatalog.refuseGeneratedColumns(analysis, table);
            if (analysis.catalog.table(table).foreign()) {
                analysis.findings.refuse("table:" + table, "It is linked to another database. Convert it there");
            }
            rebuildChecks(table);
        }
        analysis.family.members().forEach(this::convert);
        afterTables.forEach(conversion::add);
        views.forEach(this::restoreView);
        synonyms.forEach(conversion::add);
        if (backend.sql.exists("SELECT 1 FROM INFORMATION_SCHEMA.users WHERE user_name = CURRENT_USER AND is_admin")) {
            analyze();
        } else {
            analysis.findings.note(
                    "rights:hidden",
                    "Only an administrator sees grants, so the verification cannot compare them. No step changes one");
        }
    }

    private void analyze() {
        conversion.add(Step.of(
                "Analyze the tables",
                analysis.family.tables().stream()
                        .map(table -> "ANALYZE TABLE " + backend.quote(table))
                        .toList()));
    }

    private void examineFunctions() {
        for (Row row : sql.rows(
                "SELECT DISTINCT routine_schema, routine_name FROM INFORMATION_SCHEMA.routines WHERE upper(routine_schema) <> 'PG_CATALOG'")) {
            analysis.findings.askToAccept(
                    "function:" + row.table("routine_schema", "routine_name"),
                    "It is Java code, so check yourself whether it takes or reads IDs");
        }
    }

    private List<Step> dropSynonyms(List<Catalog.View> views) {
        Set<TableName> targets = new HashSet<>(analysis.family.tables());
        views.forEach(view -> targets.add(view.name()));
        List<Step> creates = new ArrayList<>();
        for (Row row : sql.rows("SELECT * FROM INFORMATION_SCHEMA.synonyms ORDER BY synonym_schema, synonym_name")) {
            TableName synonym = row.table("synonym_schema", "synonym_name");
            TableName target = row.table("synonym_for_schema", "synonym_for");
            if (targets.contains(target)) {
                conversion.add(Step.of("Drop synonym " + synonym, "DROP SYNONYM IF EXISTS " + backend.quote(synonym)));
                creates.add(Step.of(
                        "Create synonym " + synonym,
                        "CREATE SYNONYM IF NOT EXISTS " + backend.quote(synonym) + " FOR " + backend.quote(target)));
            }
        }
        return creates;
    }

    /** The rows are not checked again, so that any orphans stay as they were. The verification counts them. */
    private void rebuildForeignKey(Link link) {
        String name = requireNonNull(link.constraint());
        Row rules = sql.row(
                "SELECT * FROM INFORMATION_SCHEMA.referential_constraints WHERE constraint_schema = ? AND constraint_name = ?",
                link.child().schema(),
                name);
        rebuildConstraint(
                link.child(), name, "FOREIGN KEY", StandardCatalog.addForeignKey(backend, link, rules) + " NOCHECK");
    }

    private void rebuildChecks(TableName table) {
        Set<String> changed = analysis.family.changesOf(table).stream()
                .map(it -> it.name().toLowerCase(Locale.ROOT))
                .collect(toSet());
        for (String name : sql.texts(
                "SELECT constraint_name FROM INFORMATION_SCHEMA.table_constraints WHERE constraint_type = 'CHECK' AND "
                        + StandardCatalog.isTable(backend, table) + " ORDER BY 1")) {
            String clause = sql.texts(
                            "SELECT check_clause FROM INFORMATION_SCHEMA.check_constraints WHERE constraint_schema = ? AND constraint_name = ?",
                            table.schema(),
                            name)
                    .get(0);
            if (StandardCatalog.mentions(clause, changed, backend.dialect)) {
                Definitions.Reviewed check =
                        analysis.definitions.review("check:" + table.member(name), "CHECK (" + clause + ")", table);
                conversion.mayChangeIfDecided(check, table, Facts.aspect("constraint", name, "definition"));
                rebuildConstraint(
                        table,
                        name,
                        "CHECK",
                        "ALTER TABLE " + backend.quote(table) + " ADD CONSTRAINT " + backend.quote(name) + " "
                                + check.sql());
            }
        }
    }

    private void rebuildConstraint(TableName table, String name, String type, String add) {
        String description = type.toLowerCase(Locale.ROOT) + " " + table.member(name);
        String exists = StandardCatalog.hasConstraint(backend, table, name, type);
        conversion.add(Step.of(
                "Drop " + description,
                "ALTER TABLE " + backend.quote(table) + " DROP CONSTRAINT IF EXISTS " + backend.quote(name)));
        afterTables.add(Step.of("Add " + description, add).unless(exists));
        afterTables.add(Step.of(
                "Describe " + description,
                comments(
                        "CONSTRAINT " + backend.quote(new TableName(table.schema(), name)),
                        exists.replaceFirst("SELECT 1", "SELECT remarks"))));
    }

    /** In some of H2's modes a given ID moves the identity, and a Snowflake would move it into the generator's range. */
    private void convert(Column column) {
        ColumnName id = column.id();
        String name = backend.quote(id.name());
        String alter = "ALTER TABLE " + backend.quote(id.table()) + " ALTER COLUMN " + name;
        boolean changes = analysis.family.changes(id);
        if (!changes && !column.is(Column.Trait.IDENTITY)) {
            return;
        }
        Row row = sql.row("SELECT *" + backend.isColumn(id));
        String expression = column.defaultValue();
        if (column.is(Column.Trait.IDENTITY)) {
            String sequence = backend.quote(conversion.newName(id, "seq"));
            String create = "CREATE SEQUENCE IF NOT EXISTS " + sequence + " INCREMENT BY "
                    + row.text("identity_increment") + " START WITH ";
            conversion.add(Step.of(
                    "Create a sequence for " + id,
                    "EXECUTE IMMEDIATE " + backend.literal(create) + " || "
                            + StandardCatalog.firstFreeId(
                                    backend, column, "SELECT identity_base" + backend.isColumn(id))));
            conversion.add(Step.of("Drop the identity of " + id, alter + " DROP IDENTITY"));
            expression = "NEXT VALUE FOR " + sequence;
        } else if (expression != null) {
            conversion.add(Step.of("Drop the default of " + id, alter + " DROP DEFAULT"));
        }
        if (changes) {
            String type = analysis.request.route.name();
            conversion.add(Step.of(
                            "Convert " + id,
                            alter + " SET DATA TYPE " + type + (toUuid ? " USING " + backend.pad(name) : ""))
                    .unless("SELECT 1" + backend.isColumn(id) + " AND upper(data_type) = '" + type
                            + "' AND domain_name IS NULL"));
        }
        if (expression != null) {
            List<String> statements = new ArrayList<>(List.of(alter + " SET DEFAULT " + defaultOf(column, expression)));
            if (row.flag("default_on_null")) {
                statements.add(alter + " SET DEFAULT ON NULL");
            }
            conversion.add(Step.of("Set the default of " + id, statements));
        }
    }

    private String defaultOf(Column column, String expression) {
        if (StandardCatalog.isOnlyNextValue(expression, backend.dialect)) {
            return toUuid ? backend.pad(expression) : expression;
        }
        Definitions.Reviewed reviewed = analysis.definitions.reviewDefault(column, expression);
        conversion.mayChangeIfDecided(reviewed, column.id().table(), Facts.aspect("column", column.name(), "default"));
        return reviewed.sql();
    }

    private void restoreView(Catalog.View view) {
        Definitions.Reviewed reviewed = analysis.definitions.review(view);
        conversion.mayChangeIfDecided(reviewed, view.name(), "definition");
        String isView = StandardCatalog.isTable(backend, view.name());
        if (!sql.exists("SELECT 1 FROM INFORMATION_SCHEMA.views WHERE status = 'VALID' AND " + isView)) {
            analysis.findings.refuse(
                    "dependent:view " + view.name(),
                    "It does not compile, so it could not be created again. Repair or drop it first");
        }
        conversion.add(Step.of("Restore view " + view.name(), replaceView(view, reviewed.sql())));
    }

    /** A dropped view would lose its grants, which only an administrator can read. So it stays, and reads no table. */
    private void suspendView(Catalog.View view) {
        String nulls = String.join(", ", Collections.nCopies(view.columns().size(), "NULL"));
        conversion.add(Step.of(
                "Suspend view " + view.name(),
                replaceView(view, "SELECT " + nulls + " WHERE SIGNAL('55000', 'A migration is unfinished') IS NULL")));
    }

    private String replaceView(Catalog.View view, String query) {
        return "CREATE OR REPLACE VIEW " + backend.quote(view.name()) + " ("
                + backend.quote(view.columns().stream().map(Column::name).toList()) + ") AS\n" + query;
    }

    private List<String> comments(String object, String query) {
        return sql.texts(query).stream()
                .map(comment -> "COMMENT ON " + object + " IS " + backend.literal(comment))
                .toList();
    }
}
