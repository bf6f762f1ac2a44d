package dev.flakeid.migrate.internal.verify;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.Progress;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Orphans;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What a database held before its migration, and what the migration was meant to change. */
public final class Baseline {
    final Route route;
    public final Set<String> schemas = new TreeSet<>();
    public final SchemaSnapshot facts = new SchemaSnapshot();
    public final Set<SchemaSnapshot.Key> mayChange = new LinkedHashSet<>();
    public final Set<ColumnName> members = new TreeSet<>();
    public final Set<ColumnName> keys = new TreeSet<>();
    public final Map<Checksum.Subject, Checksum> checksums = new LinkedHashMap<>();
    public final Map<Reference, Long> orphans = new LinkedHashMap<>();
    /** The next number that each serial column would have given; none is asked of a column that takes the generator. */
    public final Map<ColumnName, Optional<BigInteger>> counters = new TreeMap<>();

    public final List<String> notes = new ArrayList<>();

    public Baseline(Route route) {
        this.route = route;
    }

    public static Baseline record(PlanDraft draft, Reporter reporter) {
        Analysis analysis = draft.analysis();
        Database database = analysis.database();
        Baseline baseline = new Baseline(analysis.request().route());
        baseline.schemas.addAll(draft.schemas());
        baseline.mayChange.addAll(draft.mayChange());
        baseline.keys.addAll(analysis.keyColumns().keys());
        analysis.keyColumns().members().forEach(column -> baseline.members.add(column.id()));
        reporter.start(Progress.Stage.RECORD, 1, 1, "Record the catalog");
        baseline.facts.values().putAll(database.readSnapshot(baseline.schemas).values());
        List<ColumnName> hooked = draft.hookedColumns();
        List<TableName> tables = analysis.catalog().tables().keySet().stream()
                .filter(table -> !analysis.keyColumns().membersOf(table).isEmpty()
                        || !hookedIn(table, hooked, analysis.catalog()).isEmpty())
                .toList();
        return database.readingEveryRow(tables, () -> baseline.recordRows(draft, tables, hooked, reporter));
    }

    /** A statement on a table reaches its partitions and inheritance children too. */
    private static List<String> hookedIn(TableName table, List<ColumnName> hooked, Catalog catalog) {
        return Stream.concat(
                        hooked.stream()
                                .filter(column -> column.table().equals(table))
                                .map(ColumnName::name),
                        catalog.table(table).parents().stream()
                                .flatMap(parent -> hookedIn(parent, hooked, catalog).stream()))
                .toList();
    }

    private Baseline recordRows(PlanDraft draft, List<TableName> tables, List<ColumnName> hooked, Reporter reporter) {
        Analysis analysis = draft.analysis();
        Catalog catalog = analysis.catalog();
        List<Checksum.Subject> subjects = new ArrayList<>();
        for (TableName table : tables) {
            catalog.table(table).columns().forEach(column -> recordCounter(analysis, column));
            if (!catalog.table(table).partitioned()) {
                subjects.add(new Checksum.Subject(table, false, hookedIn(table, hooked, catalog)));
            }
        }
        hooked.forEach(column -> notes.add(column + " was not compared, as your own statement changes it"));
        ViewRows views = new ViewRows(analysis, draft.findings(), hooked);
        subjects.addAll(views.subjects());
        views.reasonsToSkip().forEach(this::skipView);

        int steps = subjects.size() + analysis.keyColumns().references().size();
        int step = 0;
        for (Checksum.Subject subject : subjects) {
            reporter.start(Progress.Stage.RECORD, ++step, steps, "Add up the rows of " + subject.name());
            recordChecksum(analysis.database(), catalog.relation(subject.name()).orElseThrow(), subject);
        }
        for (Reference reference : analysis.keyColumns().references()) {
            reporter.start(Progress.Stage.RECORD, ++step, steps, "Count the orphans of " + reference);
            orphans.put(reference, Orphans.count(analysis.database(), catalog, reference));
        }
        return this;
    }

    private void recordCounter(Analysis analysis, Column column) {
        if (analysis.usesGenerator(column.id())) {
            counters.put(column.id(), Optional.empty());
        } else if (column.isSerial()) {
            analysis.database()
                    .counterOf(column)
                    .ifPresent(counter -> counters.put(column.id(), Optional.of(counter.next())));
        }
    }

    private void recordChecksum(Database database, Catalog.Relation relation, Checksum.Subject subject) {
        try {
            checksums.put(subject, Checksum.of(database, relation, subject));
        } catch (FlakeException e) {
            if (relation instanceof Catalog.Table || e.code() == ErrorCode.MIGRATION_LOCKED) {
                throw e;
            }
            skipView(
                    subject.name(),
                    "it could not be read before the migration ("
                            + e.reason().lines().findFirst().orElse("") + ")");
        }
    }

    private void skipView(TableName view, String reason) {
        notes.add("The rows of " + view + " were not compared, as " + reason);
    }
}
