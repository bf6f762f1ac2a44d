package dev.flakeid.migrate.internal.journal;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.journal.JournalCodec.Entry;
import dev.flakeid.migrate.internal.journal.JournalCodec.Fields;
import dev.flakeid.migrate.internal.verify.Baseline;
import dev.flakeid.migrate.internal.verify.Checksum;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the journal keeps of an offline run.
 *
 * @param decided the SQL that the steps use for each finding that the user decided
 */
public record OfflineRecord(List<Step> steps, Map<String, String> decided, Baseline baseline) {

    List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        steps.forEach(step -> entries.add(
                Entry.of("step", step.description(), step.statements(), orEmpty(step.doneIf()), step.harmless())));
        decided.forEach((id, sql) -> entries.add(Entry.of("decided", id, sql)));
        baseline.schemas.forEach(schema -> entries.add(Entry.of("schema", schema)));
        JournalCodec.addSnapshot(entries, baseline.facts, baseline.mayChange);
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

        return entries;
    }

    static OfflineRecord of(Route route, List<Entry> entries) {

        OfflineRecord content = new OfflineRecord(new ArrayList<>(), new LinkedHashMap<>(), new Baseline(route));
        entries.forEach(entry -> content.add(entry.kind(), new Fields(entry.content())));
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
            default -> throw JournalCodec.unknown(kind);
        }
    }

    private static String orEmpty(@Nullable String text) {
        return text == null ? "" : text;
    }
}
