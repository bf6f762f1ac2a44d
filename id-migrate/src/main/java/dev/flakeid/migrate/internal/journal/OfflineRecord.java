package dev.flakeid.migrate.internal.journal;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.verify.Baseline;
import dev.flakeid.migrate.internal.verify.Checksum;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the journal keeps of a run, and how it is written: each entry is a list of fields, each as
 * {@code length:text}.
 *
 * @param decided the SQL that the steps use for each finding that the user decided
 */
public record OfflineRecord(List<Step> steps, Map<String, String> decided, Baseline baseline) {
    public record Entry(String kind, String content) {
        static Entry of(String kind, Object... fields) {
            StringBuilder content = new StringBuilder();
            append(content, Arrays.asList(fields));
            return new Entry(kind, content.toString());
        }

        private static void append(StringBuilder content, List<?> fields) {
            for (Object field : fields) {
                if (field instanceof List<?> list) {
                    append(content, List.of(list.size()));
                    append(content, list);
                } else if (field instanceof TableName table) {
                    append(content, List.of(table.schema(), table.name()));
                } else if (field instanceof ColumnName column) {
                    append(content, List.of(column.table(), column.name()));
                } else {
                    content.append(field.toString().length()).append(':').append(field);
                }
            }
        }
    }

    List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        steps.forEach(step -> entries.add(
                Entry.of("step", step.description(), step.statements(), orEmpty(step.doneIf()), step.harmless())));
        decided.forEach((id, sql) -> entries.add(Entry.of("decided", id, sql)));
        baseline.schemas.forEach(schema -> entries.add(Entry.of("schema", schema)));
        baseline.facts
                .values()
                .forEach((key, value) -> entries.add(Entry.of("fact", key.object(), key.aspect(), value)));
        baseline.mayChange.forEach(key -> entries.add(Entry.of("may-change", key.object(), key.aspect())));
        baseline.members.forEach(column -> entries.add(Entry.of("member", column)));
        baseline.keys.forEach(column -> entries.add(Entry.of("key", column)));
        baseline.checksums.forEach((subject, checksum) -> entries.add(Entry.of(
                "rows", subject.name(), subject.byLength(), subject.skipped(), checksum.rows(), checksum.sum())));
        baseline.orphans.forEach((reference, count) -> entries.add(Entry.of(
                "orphans",
                orEmpty(reference.constraint()),
                reference.child(),
                reference.childColumns(),
                reference.parent(),
                reference.parentColumns(),
                count)));
        baseline.counters.forEach((column, next) ->
                entries.add(Entry.of("counter", column, next.stream().toList())));
        baseline.notes.forEach(note -> entries.add(Entry.of("note", note)));
        entries.add(endAfter(entries.size()));
        return entries;
    }

    /** A record that had lost entries would pass a verification by asking less. */
    private static Entry endAfter(int entries) {
        return Entry.of("end", entries);
    }

    static OfflineRecord of(Route route, List<Entry> entries) {
        int last = entries.size() - 1;
        if (last < 0 || !entries.get(last).equals(endAfter(last))) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    "Entries of the last run are missing from the journal. Restore it from a backup");
        }
        OfflineRecord content = new OfflineRecord(new ArrayList<>(), new LinkedHashMap<>(), new Baseline(route));
        entries.subList(0, last).forEach(entry -> content.add(entry.kind(), new Fields(entry.content())));
        return content;
    }

    private void add(String kind, Fields in) {
        switch (kind) {
            case "step" -> steps.add(new Step(in.text(), in.list(), in.nullable(), in.flag()));
            case "decided" -> decided.put(in.text(), in.text());
            case "schema" -> baseline.schemas.add(in.text());
            case "fact" -> baseline.facts.put(in.text(), in.text(), in.text());
            case "may-change" -> baseline.mayChange.add(new SchemaSnapshot.Key(in.text(), in.text()));
            case "member" -> baseline.members.add(in.column());
            case "key" -> baseline.keys.add(in.column());
            case "rows" ->
                baseline.checksums.put(
                        new Checksum.Subject(in.table(), in.flag(), in.list()), new Checksum(in.number(), in.text()));
            case "orphans" ->
                baseline.orphans.put(
                        new Reference(in.nullable(), in.table(), in.list(), in.table(), in.list()), in.number());
            case "counter" ->
                baseline.counters.put(
                        in.column(), in.list().stream().map(BigInteger::new).findFirst());
            case "note" -> baseline.notes.add(in.text());
            default -> throw unknown(kind);
        }
    }

    static FlakeException unknown(String kind) {
        return new FlakeException(
                ErrorCode.STORE_INCOMPATIBLE,
                "The journal has an entry of the kind '" + kind + "', which this release does not know");
    }

    private static String orEmpty(@Nullable String text) {
        return text == null ? "" : text;
    }

    static final class Fields {
        private final String content;
        private int position;

        Fields(String content) {
            this.content = content;
        }

        String text() {
            int colon = content.indexOf(':', position);
            position = colon + 1 + Integer.parseInt(content, position, colon, 10);
            return content.substring(colon + 1, position);
        }

        @Nullable
        String nullable() {
            String text = text();
            return text.isEmpty() ? null : text;
        }

        boolean flag() {
            return Boolean.parseBoolean(text());
        }

        long number() {
            return Long.parseLong(text());
        }

        List<String> list() {
            List<String> list = new ArrayList<>();
            for (long left = number(); left > 0; left--) {
                list.add(text());
            }
            return list;
        }

        TableName table() {
            return new TableName(text(), text());
        }

        ColumnName column() {
            return table().column(text());
        }
    }
}
