package dev.flakeid.migrate.internal.journal;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.journal.JournalCodec.Entry;
import dev.flakeid.migrate.internal.journal.JournalCodec.Fields;
import dev.flakeid.migrate.internal.journal.OnlineStep.Kind;
import dev.flakeid.migrate.internal.request.RequestData;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What the journal keeps of an online run: the request, and from its first change on every step and the catalog. */
public final class OnlineRecord {
    public final RequestData request;
    public final Set<ColumnName> members = new TreeSet<>();
    /** The tables that get shadow columns. */
    public final Set<TableName> shadowed = new TreeSet<>();
    /** The tables, views and routines that {@link #facts} describes. */
    public final Set<TableName> touched = new TreeSet<>();

    public final SchemaSnapshot facts = new SchemaSnapshot();
    public final Set<SchemaSnapshot.Key> mayChange = new LinkedHashSet<>();
    /** For each key that gets Snowflakes, the lowest that may be issued. */
    public final Map<ColumnName, BigInteger> ceilings = new TreeMap<>();

    public final List<OnlineStep> run = new ArrayList<>();
    public final List<OnlineStep> swapBack = new ArrayList<>();
    public final List<OnlineStep> cleanUp = new ArrayList<>();
    public final List<OnlineStep> enable = new ArrayList<>();
    public final List<OnlineStep> finish = new ArrayList<>();
    public boolean replacesSequences;

    public OnlineRecord(RequestData request) {
        this.request = request;
    }

    /** A rollback before the swap starts at the clean-up. */
    public List<OnlineStep> rollback() {
        return Stream.concat(swapBack.stream(), cleanUp.stream()).toList();
    }

    /**
     * Whether a record with no end marker has its last entries. Those are the way back, which has a swap and then as many
     * steps as the way forward has after its own.
     */
    boolean endsWhole() {
        return fromSwap(swapBack) > 0 && fromSwap(swapBack) == fromSwap(run);
    }

    private static long fromSwap(List<OnlineStep> steps) {
        return steps.stream().dropWhile(step -> step.kind() != Kind.SWAP).count();
    }

    private Map<String, List<OnlineStep>> stepsByKind() {
        return new TreeMap<>(
                Map.of("run", run, "swap-back", swapBack, "clean-up", cleanUp, "enable", enable, "finish", finish));
    }

    List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        entries.add(
                Entry.of("request", request.allTables(), request.tables(), request.dismissed(), request.accepted()));
        request.references().forEach(it -> entries.add(Entry.of("reference", it.column(), it.table())));
        request.replacements().forEach((id, sql) -> entries.add(Entry.of("replacement", id, sql)));
        request.sequences().forEach((table, sequence) -> entries.add(Entry.of("sequence", table, sequence)));
        members.forEach(column -> entries.add(Entry.of("member", column)));
        shadowed.forEach(table -> entries.add(Entry.of("shadowed", table)));
        touched.forEach(table -> entries.add(Entry.of("touched", table)));
        JournalCodec.addSnapshot(entries, facts, mayChange);
        ceilings.forEach((key, lowest) -> entries.add(Entry.of("ceiling", key, lowest)));
        entries.add(Entry.of("replaces-sequences", replacesSequences));
        stepsByKind()
                .forEach((kind, steps) -> steps.forEach(step -> entries.add(Entry.of(
                        kind, step.kind(), step.description(), step.relations(), step.claims(), step.statements()))));
        return entries;
    }

    static OnlineRecord of(Route route, List<Entry> entries) {
        boolean allTables = false;
        List<String> tables = List.of();
        List<String> dismissed = List.of();
        List<String> accepted = List.of();
        List<RequestData.DeclaredReference> references = new ArrayList<>();
        Map<String, String> replacements = new LinkedHashMap<>();
        Map<String, String> sequences = new LinkedHashMap<>();
        List<Entry> others = new ArrayList<>();
        for (Entry entry : entries) {
            Fields in = new Fields(entry.content());
            switch (entry.kind()) {
                case "request" -> {
                    allTables = in.flag();
                    tables = in.list();
                    dismissed = in.list();
                    accepted = in.list();
                }
                case "reference" -> references.add(new RequestData.DeclaredReference(in.text(), in.text()));
                case "replacement" -> replacements.put(in.text(), in.text());
                case "sequence" -> sequences.put(in.text(), in.text());
                default -> others.add(entry);
            }
        }
        OnlineRecord record = new OnlineRecord(new RequestData(
                route,
                RequestData.usualFormat(route),
                allTables,
                tables,
                references,
                dismissed,
                accepted,
                replacements,
                sequences,
                null,
                true));
        others.forEach(entry -> record.add(entry.kind(), new Fields(entry.content())));
        return record;
    }

    private void add(String kind, Fields in) {
        switch (kind) {
            case "member" -> members.add(in.column());
            case "shadowed" -> shadowed.add(in.table());
            case "touched" -> touched.add(in.table());
            case "fact" -> facts.put(in.text(), in.text(), in.text());
            case "may-change" -> mayChange.add(new SchemaSnapshot.Key(in.text(), in.text()));
            case "ceiling" -> ceilings.put(in.column(), new BigInteger(in.text()));
            case "replaces-sequences" -> replacesSequences = in.flag();
            default -> {
                List<OnlineStep> steps = stepsByKind().get(kind);
                if (steps == null) {
                    throw JournalCodec.unknown(kind);
                }
                steps.add(new OnlineStep(Kind.valueOf(in.text()), in.text(), in.list(), in.list(), in.list()));
            }
        }
    }
}
