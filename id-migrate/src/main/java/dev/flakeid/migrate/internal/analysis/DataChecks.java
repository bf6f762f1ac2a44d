package dev.flakeid.migrate.internal.analysis;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Orphans;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.FindingKind;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Checks the IDs that the tables hold now. */
public final class DataChecks {

    private final Analysis analysis;
    private final Database database;
    private final Findings findings;
    private final Instant now;

    public DataChecks(Analysis analysis, Findings findings, Instant now) {
        this.analysis = analysis;
        this.database = analysis.database();
        this.findings = findings;
        this.now = now;
    }

    /** Refuses IDs that cannot be kept, and returns the number of rows of each table that can be read. */
    public Map<TableName, Long> checkRanges() {
        noteRecentEpoch();
        Map<TableName, Long> rows = new HashMap<>();
        for (TableName name : analysis.keyColumns().tables()) {
            Catalog.Table table = analysis.catalog().table(name);
            if (table.readable()) {
                rows.put(name, checkRanges(table));
            } else {
                findings.note(
                        FindingKind.ROWS.of(name),
                        "Row-level security or a missing privilege hides rows from the plan. The run checks them all");
            }
            for (Column column : columnsToCheck(name)) {
                if (column.isSerial()) {
                    checkCounter(column);
                }
            }
        }
        return rows;
    }

    private void noteRecentEpoch() {
        boolean bounded = analysis.keyColumns().keys().stream()
                .anyMatch(key -> ceilingOf(key).isPresent());
        if (bounded && floor().hasRecentEpoch()) {
            findings.note(
                    FindingKind.EPOCH.of(analysis.request().format().name()),
                    "Its epoch is recent. New IDs stay above the old ones as long as no machine's clock is more than %d minutes behind"
                            .formatted(floor().margin().toMinutes()));
        }
    }

    private NewIdFloor floor() {
        return NewIdFloor.of(analysis.request().format(), now);
    }

    private long checkRanges(Catalog.Table table) {
        List<Column> columns = columnsToCheck(table.name());
        StringBuilder query = new StringBuilder("SELECT count(*) AS total");
        for (int i = 0; i < columns.size(); i++) {
            query.append(", ")
                    .append(extreme("min", columns.get(i)))
                    .append(" AS low")
                    .append(i);
            query.append(", ")
                    .append(extreme("max", columns.get(i)))
                    .append(" AS high")
                    .append(i);
        }
        Row row = database.sql().row(query + " FROM " + database.rowsOf(table));
        for (int i = 0; i < columns.size(); i++) {
            if (row.nullable("low" + i) != null) {
                checkRange(
                        columns.get(i).id(), new BigInteger(row.text("low" + i)), new BigInteger(row.text("high" + i)));
            }
        }
        return row.number("total");
    }

    private String extreme(String function, Column column) {
        String value = database.quote(column.name());
        return column.is(Column.Trait.ARRAY)
                ? function + "((SELECT " + function + "(element) FROM unnest(" + value + ") element))"
                : function + "(" + value + ")";
    }

    private void checkRange(ColumnName column, BigInteger lowest, BigInteger highest) {
        if (lowest.signum() < 0) {
            findings.refuse(
                    FindingKind.NEGATIVE.of(column),
                    "It holds " + lowest + ", and a negative ID has no flake. Give such rows other IDs first");
        } else if (lowest.signum() == 0 && analysis.request().route() == Route.UUID) {
            findings.note(
                    FindingKind.ZERO.of(column),
                    "ID 0 becomes the nil UUID. It stays valid, but some clients take it for no ID");
        }
        ceilingOf(column)
                .filter(ceiling -> highest.compareTo(ceiling) >= 0)
                .ifPresent(ceiling -> findings.refuse(
                        FindingKind.RANGE.of(column),
                        "It holds %s, and new %s IDs may be as low as %s, so one could repeat an old ID. Migrate to uuid instead, or leave the table out if it has such IDs already%s"
                                .formatted(
                                        highest,
                                        analysis.request().format().name(),
                                        ceiling,
                                        floor().hasRecentEpoch()
                                                ? ". The format's epoch is recent, and an earlier one would make its IDs higher"
                                                : "")));
    }

    private void checkCounter(Column column) {
        database.counterOf(column).ifPresent(counter -> {
            boolean tooHigh = ceilingOf(column.id())
                    .filter(it -> counter.next().compareTo(it) >= 0)
                    .isPresent();
            if (counter.next().signum() < 0 || counter.descending() || tooHigh) {
                findings.refuse(
                        FindingKind.SEQUENCE.of(column.id()),
                        "Its counter stands at %s, and would give IDs that are negative or among the new ones. Reset it"
                                .formatted(counter.next()));
            }
        });
    }

    /** The checks that a script makes for itself, as it may run later and on another copy of the database. */
    public List<String> guards() {
        List<String> guards = new ArrayList<>();
        for (TableName table : analysis.keyColumns().tables()) {
            for (Column column : columnsToCheck(table)) {
                String name = database.quote(column.name());
                String value = column.is(Column.Trait.ARRAY) ? "ANY (" + name + ")" : name;
                String outside = "0 > " + value
                        + ceilingOf(column.id())
                                .map(it -> " OR " + it + " <= " + value)
                                .orElse("");
                guards.add(database.failIf(
                        "SELECT 1 FROM " + database.quote(table) + " WHERE " + outside,
                        "An ID is negative or among the new IDs in " + column.id()));
            }
        }
        return guards;
    }

    /** Reports the rows that refer to nothing. A run leaves this to its record, which counts them anyway. */
    public void checkOrphans() {
        for (Reference reference : analysis.keyColumns().references()) {
            long orphans = Orphans.canCount(analysis.catalog(), reference)
                    ? Orphans.count(database, analysis.catalog(), reference)
                    : 0;
            FindingId id = FindingKind.ORPHANS.of(reference
                    .child()
                    .member(Objects.requireNonNullElse(
                            reference.constraint(), reference.childColumns().get(0))));
            if (orphans > 0
                    && analysis.keyColumns().foreignKeysToRebuild().contains(reference)
                    && database.rechecks(reference)) {
                findings.refuse(
                        id,
                        "%d rows refer to no row of %s, so the foreign key could not be added again. Repair them first"
                                .formatted(orphans, reference.parent()));
            } else if (orphans > 0) {
                findings.note(
                        id, orphans + " rows refer to no row of " + reference.parent() + ". They keep their values");
            }
        }
    }

    private List<Column> columnsToCheck(TableName table) {
        return analysis.keyColumns().membersOf(table).stream()
                .filter(Column::isInteger)
                .toList();
    }

    /** An old ID of 128 bits has its high half zero, so only 64-bit keys can meet the generator's range. */
    public Optional<BigInteger> ceilingOf(ColumnName column) {
        boolean bounded = analysis.request().route() == Route.BIGINT && holdsOnlyOldKeys(column);
        return bounded ? Optional.of(floor().id()) : Optional.empty();
    }

    /** The rows of an inheritance child are read as its parent's. */
    private boolean holdsOnlyOldKeys(ColumnName column) {
        return analysis.keyColumns().keys().contains(column)
                ? !analysis.keyColumns().isMigrated(column)
                : analysis.catalog().table(column.table()).parents().stream()
                        .anyMatch(parent -> holdsOnlyOldKeys(parent.column(column.name())));
    }
}
