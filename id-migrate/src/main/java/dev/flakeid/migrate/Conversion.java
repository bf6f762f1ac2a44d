package dev.flakeid.migrate;

import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.SqlDialect;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** The steps that convert a family, and the few things in the catalog that they are meant to change. */
final class Conversion {
    private final Analysis analysis;
    private final List<Step> steps = new ArrayList<>();
    private final Set<Facts.Key> mayChange = new LinkedHashSet<>();
    private final Set<String> schemas = new TreeSet<>();
    private final Set<TableName> newNames = new HashSet<>();

    Conversion(Analysis analysis) {
        this.analysis = analysis;
        analysis.family.tables().forEach(table -> schemas.add(table.schema()));
        analysis.definitions
                .affectedViews()
                .forEach(view -> schemas.add(view.name().schema()));
    }

    static String hookId(ColumnName column) {
        return "embedded:" + column;
    }

    void add(Step step) {
        if (!step.statements().isEmpty()) {
            steps.add(step);
        }
    }

    /** Lets the facts of an object differ, if their aspect starts like this. */
    void mayChange(String object, String aspect) {
        mayChange.add(new Facts.Key(object, aspect));
    }

    void mayChange(ColumnName column, String aspect) {
        mayChange(column.table().toString(), Facts.aspect("column", column.name(), aspect));
    }

    /** Lets a definition differ if the user decided on it. One that was only rewritten must still mean the same. */
    void mayChangeIfDecided(Definitions.Reviewed reviewed, TableName object, String aspect) {
        if (analysis.findings.isDecided(reviewed.findingId())) {
            mayChange(object.toString(), aspect);
        }
    }

    /** Includes a schema in the catalog's record. */
    void touches(String schema) {
        schemas.add(schema);
    }

    /** Returns an unused name for a new sequence or helper of this column. */
    TableName newName(ColumnName column, String suffix) {
        String wanted = column.table().name() + "_" + column.name() + "_" + suffix;
        boolean capitals = wanted.startsWith((column.table().name() + "_" + column.name()).toUpperCase(Locale.ROOT));
        TableName name = analysis.catalog.freeName(
                column.table().schema(), capitals ? wanted.toUpperCase(Locale.ROOT) : wanted, newNames);
        newNames.add(name);
        return name;
    }

    /** The steps that every database ends with: each key's phase, and the user's statements for IDs in text. */
    void finish() {
        SqlDialect dialect = analysis.backend.dialect;
        List<String> phases = new ArrayList<>();
        analysis.family.keys().stream()
                .map(key -> key.table().schema())
                .distinct()
                .filter(schema -> !analysis.catalog.has(new TableName(schema, KeyPhases.TABLE)))
                .forEach(schema -> phases.addAll(KeyPhases.createTableSql(dialect, schema)));
        for (ColumnName key : analysis.family.keys()) {
            phases.add(KeyPhases.writeSql(
                    dialect, key.table().schema(), key.table().name(), key.name(), new KeyPhase.FlakesOn()));
        }
        add(Step.of("Record that flakes are on", phases));
        for (ColumnName column : hookedColumns()) {
            String update = analysis.findings.replacement(hookId(column)).orElseThrow();
            // With row security off, a policy that would keep rows from the statement raises an error instead.
            add(Step.of(
                    "Convert the IDs in " + column,
                    dialect == SqlDialect.POSTGRESQL
                            ? List.of("SET LOCAL row_security = off", update, "SET LOCAL row_security = on")
                            : List.of(update)));
        }
        allowNewTypes();
    }

    /** Lets the columns' types differ, and the way in which the database numbers them. */
    void allowNewTypes() {
        for (Column column : analysis.family.members()) {
            if (analysis.family.changes(column.id())) {
                mayChange(column.id(), "type");
            }
            if (column.isSerial() || analysis.usesGenerator(column.id())) {
                mayChange(column.id(), "default");
                mayChange(column.id(), "identity");
            }
        }
    }

    /** The columns whose contents a statement of the user's changes. */
    List<ColumnName> hookedColumns() {
        return analysis.catalog.tables().values().stream()
                .flatMap(table -> table.columns().stream())
                .map(Column::id)
                .filter(column -> !analysis.request.replacements.isEmpty()
                        && analysis.findings.replacement(hookId(column)).isPresent())
                .toList();
    }

    List<Step> steps() {
        return steps;
    }

    Set<Facts.Key> mayChange() {
        return mayChange;
    }

    Set<String> schemas() {
        return schemas;
    }
}
