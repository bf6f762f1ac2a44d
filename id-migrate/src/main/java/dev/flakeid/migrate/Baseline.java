package dev.flakeid.migrate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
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
final class Baseline {
    final Route route;
    final Set<String> schemas = new TreeSet<>();
    final Facts facts = new Facts();
    final Set<Facts.Key> mayChange = new LinkedHashSet<>();
    final Set<ColumnName> members = new TreeSet<>();
    final Set<ColumnName> keys = new TreeSet<>();
    final Map<Checksum.Subject, Checksum> checksums = new LinkedHashMap<>();
    final Map<Link, Long> orphans = new LinkedHashMap<>();
    /** The next number that each serial column would have given; none is asked of a column that takes the generator. */
    final Map<ColumnName, Optional<BigInteger>> counters = new TreeMap<>();

    final List<String> notes = new ArrayList<>();

    Baseline(Route route) {
        this.route = route;
    }

    static Baseline record(Plan plan, Reporter reporter) {
        Analysis analysis = plan.analysis;
        Backend backend = analysis.backend;
        Baseline baseline = new Baseline(analysis.request.route);
        baseline.schemas.addAll(plan.conversion.schemas());
        baseline.mayChange.addAll(plan.conversion.mayChange());
        baseline.keys.addAll(analysis.family.keys());
        analysis.family.members().forEach(column -> baseline.members.add(column.id()));
        reporter.start(Progress.Stage.RECORD, 1, 1, "Record the catalog");
        baseline.facts.values().putAll(backend.readFacts(baseline.schemas).values());
        List<ColumnName> hooked = plan.conversion.hookedColumns();
        List<TableName> tables = analysis.catalog.tables().keySet().stream()
                .filter(table -> !analysis.family.membersOf(table).isEmpty()
                        || !hookedIn(table, hooked, analysis.catalog).isEmpty())
                .toList();
        return backend.readingEveryRow(tables, () -> baseline.recordRows(analysis, tables, hooked, reporter));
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

    private Baseline recordRows(Analysis analysis, List<TableName> tables, List<ColumnName> hooked, Reporter reporter) {
        Catalog catalog = analysis.catalog;
        List<Checksum.Subject> subjects = new ArrayList<>();
        for (TableName table : tables) {
            catalog.table(table).columns().forEach(column -> recordCounter(analysis, column));
            if (!catalog.table(table).partitioned()) {
                subjects.add(new Checksum.Subject(table, false, hookedIn(table, hooked, catalog)));
            }
        }
        hooked.forEach(column -> notes.add(column + " was not compared, as your own statement changes it"));
        ViewRows views = new ViewRows(analysis, hooked);
        subjects.addAll(views.subjects());
        views.reasonsToSkip().forEach(this::skipView);

        int steps = subjects.size() + analysis.family.links().size();
        int step = 0;
        for (Checksum.Subject subject : subjects) {
            reporter.start(Progress.Stage.RECORD, ++step, steps, "Add up the rows of " + subject.name());
            recordChecksum(analysis.backend, catalog.relation(subject.name()).orElseThrow(), subject);
        }
        for (Link link : analysis.family.links()) {
            reporter.start(Progress.Stage.RECORD, ++step, steps, "Count the orphans of " + link);
            orphans.put(link, Orphans.count(analysis.backend, catalog, link));
        }
        return this;
    }

    private void recordCounter(Analysis analysis, Column column) {
        if (analysis.usesGenerator(column.id())) {
            counters.put(column.id(), Optional.empty());
        } else if (column.isSerial()) {
            analysis.backend
                    .counterOf(column)
                    .ifPresent(counter -> counters.put(column.id(), Optional.of(counter.next())));
        }
    }

    private void recordChecksum(Backend backend, Catalog.Relation relation, Checksum.Subject subject) {
        try {
            checksums.put(subject, Checksum.of(backend, relation, subject));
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
