package dev.flakeid.migrate.internal.postgresql.online;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.Verification;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.journal.OnlineRecord;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.postgresql.PgSyntax;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Verifies a database that is being written. Sums of rows would differ from one moment to the next, so the rows are
 * vouched for by constraints that the server has validated, and the catalog is compared as it is offline.
 */
public final class OnlineVerifier {
    private static final Pattern HELPER = Pattern.compile("\\w+ \"?(?:" + ShadowTable.HELPER_NAMES + ")\"? .*");
    private static final Pattern STAND_IN = Pattern.compile("(?:" + ShadowTable.HELPER_NAMES + ")(?:,.*)?");

    private final PgDatabase database;
    private final OnlineRecord record;

    OnlineVerifier(PgDatabase database, OnlineRecord record) {
        this.database = database;
        this.record = record;
    }

    /** Reads the catalog of what the migration touches, without its helpers and without the order of columns. */
    SchemaSnapshot readSnapshot() {
        SchemaSnapshot facts = new SchemaSnapshot();
        database.readSnapshotOf(record.touched).values().forEach((key, value) -> {
            if (!HELPER.matcher(key.aspect()).matches()) {
                facts.put(
                        key.object(),
                        key.aspect(),
                        awaitsItsName(key, value) ? record.facts.values().get(key) : withoutColumnOrder(key, value));
            }
        });
        // A partition that came after the plan has no copies of its indexes.
        if (!record.shadowed.isEmpty()) {
            database.sql()
                    .rows("""
                    SELECT n.nspname, c.relname, p.relname AS partition FROM unnest(ARRAY[%s]) name
                    JOIN pg_class c ON c.oid = to_regclass(name) JOIN pg_namespace n ON n.oid = c.relnamespace
                    CROSS JOIN pg_partition_tree(c.oid) JOIN pg_class p ON p.oid = relid AND level > 0 ORDER BY 3""".formatted(database.literals(
                            record.shadowed.stream().map(database::quote).toList())))
                    .forEach(row -> facts.put(row.table("nspname", "relname"), "partitions", row.text("partition")));
        }
        return facts;
    }

    /** See {@link ShadowNotNull}. */
    private static boolean awaitsItsName(SchemaSnapshot.Key key, String value) {
        return key.aspect().endsWith(" constraint") && STAND_IN.matcher(value).matches();
    }

    public static String withoutColumnOrder(SchemaSnapshot.Key key, String value) {
        if (key.aspect().startsWith("column ") && key.aspect().endsWith(" properties")) {
            return value.replaceFirst("^position \\d+", "present");
        } else if (!key.aspect().startsWith("statistics ") || !key.aspect().endsWith(" definition")) {
            return value;
        }
        // The server lists the plain columns of statistics in the table's order, and then their expressions.
        Tokens tokens = Tokens.of(value, new PgSyntax());
        int start = tokens.find(0, tokens.size(), "ON") + 1;
        int end = tokens.find(start, tokens.size(), "FROM");
        return tokens.split(start, end).stream()
                .map(part -> tokens.text(part.start(), part.end()))
                .sorted(Comparator.comparing(part -> part.endsWith(")") ? "" : part))
                .collect(joining(", ", tokens.text(0, start) + " ", " " + tokens.text(end, tokens.size())));
    }

    /** Lists how the catalog differs from the recorded one, as it should be before or after the swap. */
    List<String> catalogProblems(boolean swapped) {
        return record.facts.differences(readSnapshot(), swapped ? record.mayChange : Set.of(), database.syntax());
    }

    List<String> rowProblems() {
        return record.shadowed.stream()
                .filter(table -> !database.sql().exists(ShadowTable.agreementQuery(database, table)))
                .map(table -> "No valid check says that the old and new IDs of " + table + " agree")
                .toList();
    }

    List<String> typeProblems() {
        return record.members.stream()
                .filter(column -> !database.sql()
                        .exists(
                                "SELECT 1 FROM pg_attribute WHERE attrelid = to_regclass(?) AND attname = ? AND atttypid = ?::regtype",
                                database.quote(column.table()),
                                column.name(),
                                record.request.route().toString()))
                .map(column -> column + " is not a " + record.request.route())
                .toList();
    }

    List<String> rangeProblems() {
        List<String> problems = new ArrayList<>();
        record.ceilings.forEach((key, lowest) -> {
            if (database.sql()
                    .exists("SELECT 1 FROM %s HAVING max(%s) >= %s"
                            .formatted(database.quote(key.table()), database.quote(key.name()), lowest))) {
                problems.add(key + " holds an ID of " + lowest + " or more, which a new one could repeat");
            }
        });
        return problems;
    }

    /** Verifies a run that has been swapped. */
    Verification verify(State state) {
        List<String> problems = new ArrayList<>(typeProblems());
        problems.addAll(catalogProblems(true));
        if (state == State.SWAPPED) {
            problems.addAll(rowProblems());
            return result(problems, List.of());
        }
        return result(problems, List.of("The rows were compared until flakes were enabled"));
    }

    Verification result(List<String> problems, List<String> notes) {
        return new Verification(
                "tables: %d, columns: %d, catalog entries: %d"
                        .formatted(
                                record.shadowed.size(),
                                record.members.size(),
                                record.facts.values().size()),
                problems,
                notes);
    }

    static void require(List<String> problems, String outcome) {
        if (!problems.isEmpty()) {
            throw new FlakeException(ErrorCode.VERIFICATION_FAILED, outcome + ":\n  " + String.join("\n  ", problems));
        }
    }
}
