package dev.flakeid.migrate.internal.verify;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.migrate.Progress;
import dev.flakeid.migrate.Verification;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Orphans;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a database afresh and compares it with its baseline. It knows nothing of the steps that were run. */
public final class Verifier {
    private final Database database;
    private final Baseline baseline;
    private final Reporter reporter;
    private final List<String> problems = new ArrayList<>();
    private final int steps;
    private int step;

    public Verifier(Database database, Baseline baseline, Reporter reporter) {
        this.database = database;
        this.baseline = baseline;
        this.reporter = reporter;
        this.steps = 1 + baseline.checksums.size() + baseline.orphans.size();
    }

    public Verification verify() {
        announce("Compare the catalog");
        problems.addAll(baseline.facts.differences(
                database.readSnapshot(baseline.schemas), baseline.mayChange, database.syntax()));
        List<TableName> tables = Stream.concat(
                        baseline.members.stream().map(ColumnName::table),
                        baseline.checksums.keySet().stream().map(Checksum.Subject::name))
                .distinct()
                .toList();
        return database.readingEveryRow(tables, () -> verifyAgainst(database.readCatalog(baseline.schemas)));
    }

    private Verification verifyAgainst(Catalog catalog) {
        baseline.members.forEach(column -> checkType(catalog, column));
        catalog.foreignKeys().forEach(reference -> checkBothSides(catalog, reference));
        baseline.counters.forEach((column, next) -> catalog.find(column).ifPresent(found -> checkCounter(found, next)));
        baseline.keys.stream()
                .filter(key -> !database.hasFlakesOn(key))
                .forEach(key -> problems.add(key + " has no row in " + KeyPhases.TABLE + " that turns flakes on"));
        baseline.checksums.forEach((subject, before) -> checkRows(catalog, subject, before));
        baseline.orphans.forEach((reference, before) -> checkOrphans(catalog, reference, before));
        return new Verification(summary(catalog), problems, baseline.notes);
    }

    private void checkType(Catalog catalog, ColumnName name) {
        Optional<Column> column = catalog.find(name);
        if (column.filter(it -> it.kind() == Column.Kind.of(baseline.route)).isEmpty()) {
            problems.add(name + " is " + column.map(Column::type).orElse("missing") + ", not " + baseline.route);
        }
    }

    /** A narrow column under a wide key keeps its foreign key, and fails only on the first large ID. */
    private void checkBothSides(Catalog catalog, Reference reference) {
        for (int i = 0; i < reference.size(); i++) {
            boolean converted = baseline.members.contains(reference.childColumn(i))
                    || baseline.members.contains(reference.parentColumn(i));
            if (converted
                    && catalog.column(reference.childColumn(i)).kind()
                            != catalog.column(reference.parentColumn(i)).kind()) {
                problems.add(reference.childColumn(i) + " and " + reference.parentColumn(i)
                        + " have a foreign key but different types");
            }
        }
    }

    private void checkCounter(Column column, Optional<BigInteger> before) {
        if (column.defaultValue() == null && !column.is(Column.Trait.IDENTITY)) {
            problems.add(column.id() + " has no default, so an insert that gives no ID fails");
        } else if (before.isPresent()) {
            Optional<BigInteger> now = database.counterOf(column).map(Database.Counter::next);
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
            after = Checksum.of(database, relation.get(), subject);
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

    private void checkOrphans(Catalog catalog, Reference reference, long before) {
        announce("Count the orphans of " + reference);
        if (reference.columns().allMatch(column -> catalog.find(column).isPresent())) {
            long after = Orphans.count(database, catalog, reference);
            if (after != before) {
                problems.add(reference + " had " + before + " rows that refer to nothing, and has " + after);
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
