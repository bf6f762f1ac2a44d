package dev.flakeid.migrate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.KeyPhases;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a database afresh and compares it with its baseline. It knows nothing of the steps that were run. */
final class Verifier {
    private final Backend backend;
    private final Baseline baseline;
    private final Reporter reporter;
    private final List<String> problems = new ArrayList<>();
    private final int steps;
    private int step;

    Verifier(Backend backend, Baseline baseline, Reporter reporter) {
        this.backend = backend;
        this.baseline = baseline;
        this.reporter = reporter;
        this.steps = 1 + baseline.checksums.size() + baseline.orphans.size();
    }

    Verification verify() {
        announce("Compare the catalog");
        problems.addAll(
                baseline.facts.differences(backend.readFacts(baseline.schemas), baseline.mayChange, backend.dialect));
        List<TableName> tables = Stream.concat(
                        baseline.members.stream().map(ColumnName::table),
                        baseline.checksums.keySet().stream().map(Checksum.Subject::name))
                .distinct()
                .toList();
        return backend.readingEveryRow(tables, () -> verifyAgainst(backend.readCatalog(baseline.schemas)));
    }

    private Verification verifyAgainst(Catalog catalog) {
        baseline.members.forEach(column -> checkType(catalog, column));
        catalog.foreignKeys().forEach(link -> checkBothSides(catalog, link));
        baseline.counters.forEach((column, next) -> catalog.find(column).ifPresent(found -> checkCounter(found, next)));
        baseline.keys.stream()
                .filter(key -> !backend.hasFlakesOn(key))
                .forEach(key -> problems.add(key + " has no row in " + KeyPhases.TABLE + " that turns flakes on"));
        baseline.checksums.forEach((subject, before) -> checkRows(catalog, subject, before));
        baseline.orphans.forEach((link, before) -> checkOrphans(catalog, link, before));
        return new Verification(summary(catalog), problems, baseline.notes);
    }

    private void checkType(Catalog catalog, ColumnName name) {
        Optional<Column> column = catalog.find(name);
        if (column.filter(it -> it.kind() == Column.Kind.of(baseline.route)).isEmpty()) {
            problems.add(name + " is " + column.map(Column::type).orElse("missing") + ", not " + baseline.route);
        }
    }

    /** A narrow column under a wide key keeps its foreign key, and fails only on the first large ID. */
    private void checkBothSides(Catalog catalog, Link link) {
        for (int i = 0; i < link.size(); i++) {
            boolean converted =
                    baseline.members.contains(link.childColumn(i)) || baseline.members.contains(link.parentColumn(i));
            if (converted
                    && catalog.column(link.childColumn(i)).kind()
                            != catalog.column(link.parentColumn(i)).kind()) {
                problems.add(link.childColumn(i) + " and " + link.parentColumn(i)
                        + " have a foreign key but different types");
            }
        }
    }

    private void checkCounter(Column column, Optional<BigInteger> before) {
        if (column.defaultValue() == null && !column.is(Column.Trait.IDENTITY)) {
            problems.add(column.id() + " has no default, so an insert that gives no ID fails");
        } else if (before.isPresent()) {
            Optional<BigInteger> now = backend.counterOf(column).map(Backend.Counter::next);
            if (now.filter(next -> next.compareTo(before.get()) >= 0).isEmpty()) {
                problems.add("The counter of %s stood at %s and now gives %s, so an ID could repeat"
                        .formatted(
                                column.id(),
                                before.get(),
                                now.map(String::valueOf).orElse("nothing")));
            }
        }
    }

    private void checkRows(Catalog catalog, Checksum.Subject subject, Checksum before) {
        announce("Compare the rows of " + subject.name());
        Optional<Catalog.Relation> relation = catalog.relation(subject.name());
        if (relation.isEmpty()) {
            problems.add(subject.name() + " is gone, with its " + before.rows() + " rows");
            return;
        }
        Checksum after;
        try {
            after = Checksum.of(backend, relation.get(), subject);
        } catch (FlakeException e) {
            if (relation.get() instanceof Catalog.Table || e.code() == ErrorCode.MIGRATION_LOCKED) {
                throw e;
            }
            problems.add(subject.name() + " can no longer be read: " + e.reason());
            return;
        }
        if (after.rows() != before.rows()) {
            problems.add(subject.name() + " had " + before.rows() + " rows and has " + after.rows());
        } else if (!after.equals(before)) {
            problems.add(subject.name() + " has the same number of rows, but their contents differ");
        }
    }

    private void checkOrphans(Catalog catalog, Link link, long before) {
        announce("Count the orphans of " + link);
        if (link.columns().allMatch(column -> catalog.find(column).isPresent())) {
            long after = Orphans.count(backend, catalog, link);
            if (after != before) {
                problems.add(link + " had " + before + " rows that refer to nothing, and has " + after);
            }
        }
    }

    private String summary(Catalog catalog) {
        long views = baseline.checksums.keySet().stream()
                .filter(it -> catalog.views().containsKey(it.name()))
                .count();
        long rows = baseline.checksums.entrySet().stream()
                .filter(entry -> !catalog.views().containsKey(entry.getKey().name()))
                .mapToLong(entry -> entry.getValue().rows())
                .sum();
        return String.format(
                Locale.ROOT,
                "tables: %d, rows: %d, views: %d, references: %d, catalog entries: %d",
                baseline.checksums.size() - views,
                rows,
                views,
                baseline.orphans.size(),
                baseline.facts.values().size());
    }

    private void announce(String description) {
        reporter.start(Progress.Stage.VERIFY, ++step, steps, description);
    }
}
