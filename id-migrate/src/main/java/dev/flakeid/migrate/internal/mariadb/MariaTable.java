package dev.flakeid.migrate.internal.mariadb;

import static java.util.stream.Collectors.toSet;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.sqltext.Token;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import dev.flakeid.migrate.internal.standard.StandardCatalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes the statements that convert one MariaDB table, from the lines of its {@code SHOW CREATE TABLE}.
 *
 * <p>Altering an integer to {@code binary(16)} would store its digits as ASCII, and an {@code UPDATE} would fire
 * triggers and touch timestamps. So a stored generated column computes the new value, and then takes the old one's place.
 */
final class MariaTable {
    /** The others keep their rows elsewhere, or have no generated columns. */
    private static final Set<String> ENGINES = Set.of("InnoDB", "Aria", "MyISAM");

    private final MariaDatabase database;
    private final Analysis analysis;
    private final PlanDraft draft;
    private final TableName table;
    private final Tokens tokens;
    private final List<Tokens.Span> lines;
    private final Set<String> changed;
    private final int options;

    MariaTable(MariaDatabase database, PlanDraft draft, TableName table) {
        this.database = database;
        this.analysis = draft.analysis();
        this.draft = draft;
        this.table = table;
        this.tokens = Tokens.of(
                database.sql().row("SHOW CREATE TABLE " + database.quote(table)).text("create table"),
                database.syntax());
        int opener = tokens.find(0, tokens.size(), "(");
        this.options = tokens.closer(opener);
        this.lines = tokens.split(opener + 1, options);
        this.changed = analysis.keyColumns().changesOf(table).stream()
                .map(it -> it.name().toLowerCase(Locale.ROOT))
                .collect(toSet());
    }

    void refuseWhatCannotChange() {
        StandardCatalog.refuseGeneratedColumns(analysis, draft.findings(), table);
        if (tokens.find(options, tokens.size(), "VERSIONING") < tokens.size()) {
            draft.findings()
                    .refuse(
                            FindingKind.TABLE.of(table),
                            "It is system-versioned, and the conversion would rewrite its history. Drop the versioning first");
        }
        String engine =
                tokens.at(tokens.find(options, tokens.size(), "ENGINE") + 2).text();
        if (isAltered()) {
            refuseWhatWouldBeComputedDifferently();
            if (!ENGINES.contains(engine)) {
                draft.findings()
                        .refuse(
                                FindingKind.TABLE.of(table),
                                "Its engine, " + engine + ", is not supported. Change it to InnoDB first");
            }
        }
        int partitioning = tokens.find(options, tokens.size(), "PARTITION");
        boolean byPrimaryKey =
                tokens.at(tokens.find(partitioning, tokens.size(), "KEY") + 2).is(")");
        if (!changed.isEmpty() && (byPrimaryKey || mentionsChanged(partitioning, tokens.size()))) {
            draft.findings()
                    .refuse(
                            FindingKind.PARTITION_KEY.of(table),
                            "It is partitioned by an ID, so it needs a new table with new bounds");
        }
    }

    /** Copying a table computes its stored columns again, and a row does not say in which time zone it was written. */
    private void refuseWhatWouldBeComputedDifferently() {
        List<Column> columns = analysis.catalog().table(table).columns();
        Set<String> timestamps = columns.stream()
                .filter(column -> column.type().startsWith("timestamp"))
                .map(column -> column.name().toLowerCase(Locale.ROOT))
                .collect(toSet());
        for (Tokens.Span line : lines) {
            int stored = tokens.find(line.start(), line.end(), "STORED");
            String expression = tokens.text(tokens.find(line.start(), stored, "AS") + 1, stored);
            String name = tokens.at(line.start()).text();
            if (stored < line.end()
                    && (expression.contains("unix")
                            || StandardCatalog.mentions(expression, timestamps, database.syntax()))
                    && database.sql()
                            .exists("SELECT 1 FROM %s WHERE NOT (%s <=> %s) LIMIT 1"
                                    .formatted(database.quote(table), database.quote(name), expression))) {
                draft.findings()
                        .refuse(
                                FindingKind.GENERATED.of(table.column(name)),
                                "Its stored values would change, as the table's copy computes them in UTC. Drop it, migrate, and add it again");
            }
        }
    }

    boolean isAltered() {
        return !columnsToAlter().isEmpty();
    }

    private List<Column> columnsToAlter() {
        return analysis.keyColumns().membersOf(table).stream()
                .filter(column -> analysis.keyColumns().changes(column.id()) || column.is(Column.Trait.IDENTITY))
                .toList();
    }

    /** It runs before there are any sequences. */
    Step trial() {
        MariaTrial trial = new MariaTrial(database, table);
        return trial.of(steps(trial.copy, Map.of()).stream()
                .flatMap(step -> step.statements().stream())
                .toList());
    }

    /** Returns the steps, given the sequences that take over from {@code AUTO_INCREMENT}. */
    List<Step> steps(Map<ColumnName, TableName> sequences) {
        return steps(table, sequences);
    }

    private List<Step> steps(TableName target, Map<ColumnName, TableName> sequences) {
        List<Column> columns = columnsToAlter();
        List<String> drops = new ArrayList<>();
        List<String> adds = new ArrayList<>();
        rebuildChecksAndIndexes(drops, adds);
        if (analysis.request().route() == Route.BIGINT) {
            columns.forEach(column ->
                    drops.add("MODIFY " + database.quote(column.name()) + " bigint" + attributes(column, sequences)));
            drops.addAll(adds);
            return List.of(Step.on("Convert", table, alter(target, drops)));
        }
        List<String> prepare = new ArrayList<>();
        String lastShadow = "";
        for (Column column : columns) {
            String name = database.quote(column.name());
            lastShadow = shadowOf(column);
            if (column.is(Column.Trait.IDENTITY)) {
                prepare.add("MODIFY " + name + " " + column.type() + " NOT NULL");
            }
            prepare.add(
                    "ADD COLUMN " + database.quote(lastShadow) + " binary(16) AS (" + database.pad(name) + ") STORED");
            drops.add("DROP COLUMN " + name);
            drops.add("CHANGE " + database.quote(lastShadow) + " " + name + " binary(16)"
                    + attributes(column, sequences) + positionOf(column));
        }
        drops.addAll(adds);
        String hasShadow = "SELECT 1 FROM information_schema.columns WHERE " + StandardCatalog.isTable(database, table)
                + " AND column_name = " + database.literal(lastShadow);
        return List.of(
                Step.on("Compute the new IDs of", table, alter(target, prepare)).unless(hasShadow),
                Step.on("Convert", table, alter(target, drops))
                        .unless("SELECT 1 FROM DUAL WHERE NOT EXISTS (" + hasShadow + ")"));
    }

    /**
     * Dropping a column would take it out of its indexes without a word, and adding a foreign key renames an index that
     * the server once made for it. So indexes are dropped and added by name.
     */
    private void rebuildChecksAndIndexes(List<String> drops, List<String> adds) {
        boolean toUuid = analysis.request().route() == Route.UUID;
        for (Tokens.Span line : lines) {
            int start = line.start();
            int opener = tokens.find(start, line.end(), "(");
            boolean affected = mentionsChanged(opener, tokens.closer(opener))
                    && !tokens.at(start + 2).is("FOREIGN");
            if (tokens.at(start).kind() == Token.Kind.QUOTED) {
                rebuildColumnCheck(line, adds);
            } else if (affected && tokens.at(start).is("CONSTRAINT")) {
                DefinitionRewriter.Reviewed check =
                        reviewCheck(tokens.at(start + 1).text(), start + 2, line.end());
                if (toUuid || check.changed()) {
                    drops.add("DROP CONSTRAINT " + tokens.text(start + 1, start + 2));
                    adds.add("ADD " + tokens.text(start, start + 2) + " " + check.sql());
                }
            } else if (affected && (toUuid || tokens.at(start).is("KEY"))) {
                drops.add(
                        tokens.at(start).is("PRIMARY")
                                ? "DROP PRIMARY KEY"
                                : "DROP KEY " + tokens.text(opener - 1, opener));
                adds.add("ADD " + tokens.text(start, line.end()));
            }
        }
    }

    /** The check of a column that stays may name one that changes. */
    private void rebuildColumnCheck(Tokens.Span line, List<String> adds) {
        String name = tokens.at(line.start()).text();
        int check = tokens.find(line.start(), line.end(), "CHECK");
        int given = tokens.find(line.start(), line.end(), "DEFAULT");
        if (changed.contains(name.toLowerCase(Locale.ROOT))) {
            return;
        }
        if (mentionsChanged(given, check)) {
            draft.findings()
                    .refuse(
                            FindingKind.GENERATED.of(table.column(name)),
                            "Its default is computed from something that changes. Drop it, migrate, and set it again");
        }
        if (mentionsChanged(check, line.end())) {
            if (tokens.all().subList(line.start(), tokens.find(line.start(), check, "COMMENT")).stream()
                    .anyMatch(MariaTable::mayBeMisprinted)) {
                draft.findings()
                        .refuse(
                                FindingKind.DEPENDENT.of("column " + table.column(name)),
                                "Its check names an ID, so it must be declared again, but the server prints some characters of a default"
                                        + " or an ENUM as question marks. Make the check a constraint of the table first");
            }
            adds.add("MODIFY " + tokens.text(line.start(), check) + " "
                    + reviewCheck(name, check, line.end()).sql());
        }
    }

    private static boolean mayBeMisprinted(Token token) {
        return token.kind() == Token.Kind.STRING && token.text().contains("?");
    }

    private DefinitionRewriter.Reviewed reviewCheck(String name, int start, int end) {
        DefinitionRewriter.Reviewed check =
                draft.definitions().review(FindingKind.CHECK.of(table.member(name)), tokens.text(start, end), table);
        draft.mayChangeIfDecided(check, table, SchemaSnapshot.aspect("constraint", name, "definition"));
        return check;
    }

    /** {@code MODIFY} and {@code CHANGE} forget whatever is not repeated. */
    private String attributes(Column column, Map<ColumnName, TableName> sequences) {
        Tokens.Span line = lines.stream()
                .filter(it -> tokens.at(it.start()).kind() == Token.Kind.QUOTED
                        && tokens.at(it.start()).text().equals(column.name()))
                .findFirst()
                .orElseThrow();
        int end = line.end();
        int firstValue = tokens.find(line.start(), end, "DEFAULT", "COMMENT", "CHECK");
        StringBuilder sql =
                new StringBuilder(tokens.find(line.start(), firstValue, "NOT") < firstValue ? " NOT NULL" : " NULL");
        if (tokens.find(line.start(), end, "INVISIBLE") < end) {
            sql.append(" INVISIBLE");
        }
        defaultOf(column, sequences.get(column.id()))
                .ifPresent(value -> sql.append(" DEFAULT (").append(value).append(')'));
        int comment = tokens.find(line.start(), end, "COMMENT");
        if (comment < end) {
            sql.append(' ').append(tokens.text(comment, comment + 2));
        }
        int check = tokens.find(line.start(), end, "CHECK");
        if (check < end) {
            sql.append(' ').append(reviewCheck(column.name(), check, end).sql());
        }
        return sql.toString();
    }

    private Optional<String> defaultOf(Column column, @Nullable TableName newSequence) {
        String expression =
                newSequence == null ? column.defaultValue() : "nextval(" + database.quote(newSequence) + ")";
        if (expression == null) {
            return Optional.empty();
        }
        if (StandardCatalog.isOnlyNextValue(expression, database.syntax())) {
            return Optional.of(analysis.request().route() == Route.UUID ? database.pad(expression) : expression);
        }
        DefinitionRewriter.Reviewed reviewed = draft.definitions().reviewDefault(column, expression);
        draft.mayChangeIfDecided(reviewed, table, SchemaSnapshot.aspect("column", column.name(), "default"));
        return Optional.of(reviewed.sql());
    }

    private String positionOf(Column column) {
        List<Column> all = analysis.catalog().table(table).columns();
        int index = all.indexOf(column);
        return index == 0
                ? " FIRST"
                : " AFTER " + database.quote(all.get(index - 1).name());
    }

    private String shadowOf(Column column) {
        List<Column> all = analysis.catalog().table(table).columns();
        String name = "flake_new_" + (all.indexOf(column) + 1);
        while (all.stream().map(Column::name).anyMatch(name::equalsIgnoreCase)) {
            name += "_";
        }
        return name;
    }

    private boolean mentionsChanged(int start, int end) {
        return StandardCatalog.mentions(tokens.text(start, end), changed, database.syntax());
    }

    private String alter(TableName target, List<String> clauses) {
        return "ALTER TABLE " + database.quote(target) + "\n    " + String.join(",\n    ", clauses)
                + ",\n    ALGORITHM=COPY";
    }
}
