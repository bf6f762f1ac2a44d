package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.MigrationStatus.State;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Verifies a database that is being written. Sums of rows would differ from one moment to the next, so the rows are
 * vouched for by constraints that the server has validated, and the catalog is compared as it is offline.
 */
final class OnlineVerifier {
    private static final Pattern HELPER = Pattern.compile("\\w+ \"?(?:" + ShadowTable.HELPER_NAMES + ")\"? .*");
    private static final Pattern STAND_IN = Pattern.compile("(?:" + ShadowTable.HELPER_NAMES + ")(?:,.*)?");

    private final PgBackend backend;
    private final OnlineRecord record;

    OnlineVerifier(PgBackend backend, OnlineRecord record) {
        this.backend = backend;
        this.record = record;
    }

    /** Reads the catalog of what the migration touches, without its helpers and without the order of columns. */
    Facts readFacts() {
        Facts facts = new Facts();
        backend.readFactsOf(record.touched).values().forEach((key, value) -> {
            if (!HELPER.matcher(key.aspect()).matches()) {
                facts.put(
                        key.object(),
                        key.aspect(),
                        awaitsItsName(key, value) ? record.facts.values().get(key) : withoutColumnOrder(key, value));
            }
        });
        // A partition that came after the plan has no copies of its indexes.
        if (!record.shadowed.isEmpty()) {
            backend.sql
                    .rows("""
                    SELECT n.nspname, c.relname, p.relname AS partition FROM unnest(ARRAY[%s]) name
                    JOIN pg_class c ON c.oid = to_regclass(name) JOIN pg_namespace n ON n.oid = c.relnamespace
                    CROSS JOIN pg_partition_tree(c.oid) JOIN pg_class p ON p.oid = relid AND level > 0 ORDER BY 3""".formatted(backend.literals(
                            record.shadowed.stream().map(backend::quote).toList())))
                    .forEach(row -> facts.put(row.table("nspname", "relname"), "partitions", row.text("partition")));
        }
        return facts;
    }

    /** See {@link ShadowNotNull}. */
    private static boolean awaitsItsName(Facts.Key key, String value) {
        return key.aspect().endsWith(" constraint") && STAND_IN.matcher(value).matches();
    }

    static String withoutColumnOrder(Facts.Key key, String value) {
        if (key.aspect().startsWith("column ") && key.aspect().endsWith(" properties")) {
            return value.replaceFirst("^position \\d+", "present");
        } else if (!key.aspect().startsWith("statistics ") || !key.aspect().endsWith(" definition")) {
            return value;
        }
        // The server lists the plain columns of statistics in the table's order, and then their expressions.
        Tokens tokens = Tokens.of(value, SqlDialect.POSTGRESQL);
        int start = tokens.find(0, tokens.size(), "ON") + 1;
        int end = tokens.find(start, tokens.size(), "FROM");
        return tokens.split(start, end).stream()
                .map(part -> tokens.text(part.start(), part.end()))
                .sorted(Comparator.comparing(part -> part.endsWith(")") ? "" : part))
                .collect(joining(", ", tokens.text(0, start) + " ", " " + tokens.text(end, tokens.size())));
    }

    /** Lists how the catalog differs from the recorded one, as it should be before or after the swap. */
    List<String> catalogProblems(boolean swapped) {
        return record.facts.differences(readFacts(), swapped ? record.mayChange : Set.of(), backend.dialect);
    }

    List<String> rowProblems() {
        return record.shadowed.stream()
                .filter(table -> !backend.sql.exists(ShadowTable.agreementQuery(backend, table)))
                .map(table -> "No valid check says that the old and new IDs of " + table + " agree")
                .toList();
    }

    List<String> typeProblems() {
        return record.members.stream()
                .filter(column -> !backend.sql.exists(
                        "SELECT 1 FROM pg_attribute WHERE attrelid = to_regclass(?) AND attname = ? AND atttypid = ?::regtype",
                        backend.quote(column.table()),
                        column.name(),
                        record.request.route.toString()))
                .map(column -> column + " is not a " + record.request.route)
                .toList();
    }

    List<String> rangeProblems() {
        List<String> problems = new ArrayList<>();
        record.ceilings.forEach((key, lowest) -> {
            if (backend.sql.exists("SELECT 1 FROM %s HAVING max(%s) >= %s"
                    .formatted(backend.quote(key.table()), backend.quote(key.name()), lowest))) {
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
