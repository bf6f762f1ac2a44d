package dev.flakeid.migrate.internal.plan;

import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DataChecks;
import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.analysis.ReferenceHints;
import dev.flakeid.migrate.internal.analysis.RoutineScan;
import dev.flakeid.migrate.internal.analysis.TypeChecks;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.request.FindingKind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;

/** A plan while it is written: its findings, its steps, and the few things in the catalog that they may change. */
public final class PlanDraft {
    private final Analysis analysis;
    private final Findings findings;
    private final DefinitionRewriter definitions;
    private final Map<TableName, Long> rows = new HashMap<>();
    private final List<Step> steps = new ArrayList<>();
    private final Set<SchemaSnapshot.Key> mayChange = new LinkedHashSet<>();
    private final Set<String> schemas = new TreeSet<>();
    private final Set<TableName> newNames = new HashSet<>();

    public PlanDraft(Analysis analysis) {
        this.analysis = analysis;
        this.findings = new Findings(analysis.request(), analysis.database().advice());
        this.definitions = new DefinitionRewriter(analysis, findings);
        analysis.keyColumns().tables().forEach(table -> schemas.add(table.schema()));
        analysis.views().affectedViews().forEach(view -> schemas.add(view.name().schema()));
    }

    public Analysis analysis() {
        return analysis;
    }

    public Findings findings() {
        return findings;
    }

    public DefinitionRewriter definitions() {
        return definitions;
    }

    /** Looks for everything that would make the conversion unsafe, whichever way it is then done. */
    public void examine(Instant now) {
        TypeChecks types = new TypeChecks(analysis, findings);
        types.checkColumns();
        rows.putAll(dataChecks(now).checkRanges());
        new ReferenceHints(analysis, findings).suggest();
        new RoutineScan(analysis, findings).scan();
        definitions.reviewViews();
        types.noteClients();
    }

    public DataChecks dataChecks(Instant now) {
        return new DataChecks(analysis, findings, now);
    }

    /** Returns how many rows the examination found, or nothing where it may not see them all. */
    public OptionalLong rowsOf(TableName table) {
        Long count = rows.get(table);
        return count == null ? OptionalLong.empty() : OptionalLong.of(count);
    }

    public void add(Step step) {
        if (!step.statements().isEmpty()) {
            steps.add(step);
        }
    }

    /** Lets the facts of an object differ, if their aspect starts like this. */
    public void mayChange(String object, String aspect) {
        mayChange.add(new SchemaSnapshot.Key(object, aspect));
    }

    public void mayChange(ColumnName column, String aspect) {
        mayChange(column.table().toString(), SchemaSnapshot.aspect("column", column.name(), aspect));
    }

    /** Lets a definition differ if the user decided on it. One that was only rewritten must still mean the same. */
    public void mayChangeIfDecided(DefinitionRewriter.Reviewed reviewed, TableName object, String aspect) {
        if (findings.isDecided(reviewed.findingId())) {
            mayChange(object.toString(), aspect);
        }
    }

    /** Includes a schema in the catalog's record. */
    public void touches(String schema) {
        schemas.add(schema);
    }

    /** Returns an unused name for a new sequence or helper of this column. */
    public TableName newName(ColumnName column, String suffix) {
        String wanted = column.table().name() + "_" + column.name() + "_" + suffix;
        boolean capitals = wanted.startsWith((column.table().name() + "_" + column.name()).toUpperCase(Locale.ROOT));
        TableName name = analysis.catalog()
                .freeName(column.table().schema(), capitals ? wanted.toUpperCase(Locale.ROOT) : wanted, newNames);
        newNames.add(name);
        return name;
    }

    /** The steps that every database ends with: each key's phase, and the user's statements for IDs in text. */
    public void finish() {
        SqlDialect dialect = analysis.database().dialect();
        List<String> phases = new ArrayList<>();
        analysis.keyColumns().keys().stream()
                .map(key -> key.table().schema())
                .distinct()
                .filter(schema -> !analysis.catalog().has(new TableName(schema, KeyPhases.TABLE)))
                .forEach(schema -> phases.addAll(KeyPhases.createTableSql(dialect, schema)));
        for (ColumnName key : analysis.keyColumns().keys()) {
            phases.add(KeyPhases.writeSql(
                    dialect, key.table().schema(), key.table().name(), key.name(), new KeyPhase.FlakesOn()));
        }
        add(Step.of("Record that flakes are on", phases));
        for (ColumnName column : hookedColumns()) {
            String update =
                    findings.replacement(FindingKind.EMBEDDED.of(column)).orElseThrow();
            add(Step.on("Convert the IDs in", column, analysis.database().onEveryRow(update)));
        }
        allowNewTypes();
    }

    /** Lets the columns' types differ, and the way in which the database numbers them. */
    public void allowNewTypes() {
        for (Column column : analysis.keyColumns().members()) {
            if (analysis.keyColumns().changes(column.id())) {
                mayChange(column.id(), "type");
            }
            if (column.isSerial() || analysis.usesGenerator(column.id())) {
                mayChange(column.id(), "default");
                mayChange(column.id(), "identity");
            }
        }
    }

    /** The columns whose contents a statement of the user's changes. */
    public List<ColumnName> hookedColumns() {
        return analysis.catalog().tables().values().stream()
                .flatMap(table -> table.columns().stream())
                .map(Column::id)
                .filter(column -> !analysis.request().replacements().isEmpty()
                        && findings.replacement(FindingKind.EMBEDDED.of(column)).isPresent())
                .toList();
    }

    public List<Step> steps() {
        return steps;
    }

    public Set<SchemaSnapshot.Key> mayChange() {
        return mayChange;
    }

    public Set<String> schemas() {
        return schemas;
    }
}
