package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.spi.Claim;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/** Leases for a database that lives in this JVM's memory, where no other process can store an ID. */
class MemoryLeaseRows implements LeaseRows {
    static final MemoryLeaseRows OF_THIS_JVM = new MemoryLeaseRows(System::currentTimeMillis);

    private static final Pattern IN_MEMORY = Pattern.compile(
            "jdbc:(hsqldb:mem|derby:memory):.*|jdbc:(sqlite|duckdb):((file:)?:memory:.*|file:.*[?&]mode=memory.*|)",
            Pattern.CASE_INSENSITIVE);

    final Map<String, NavigableMap<Long, Row>> layouts = new HashMap<>();
    final List<History> histories = new ArrayList<>();
    private final LongSupplier clock;

    MemoryLeaseRows(LongSupplier clock) {
        this.clock = clock;
    }

    static boolean serves(String url) {
        return IN_MEMORY.matcher(url).matches();
    }

    @Override
    public synchronized Snapshot read(Claim claim) {
        return new Snapshot(
                now(),
                List.copyOf(rowsOf(claim.layout())
                        .subMap(claim.firstWorker(), true, claim.lastWorker(), true)
                        .descendingMap()
                        .values()));
    }

    @Override
    public synchronized boolean replace(String layout, Row before, Row after) {
        boolean unchanged = rowsOf(layout)
                .getOrDefault(before.worker(), Row.unused(before.worker()))
                .equals(before);
        if (unchanged) {
            rowsOf(layout).put(after.worker(), after);
        }
        return unchanged;
    }

    @Override
    public synchronized void release(String layout, long worker, String owner, long lastUsedMillis) {
        Row row = rowsOf(layout).get(worker);
        if (row != null && owner.equals(row.owner())) {
            long bound = Math.min(row.bound(), Math.max(row.inherited(), lastUsedMillis));
            rowsOf(layout).put(worker, new Row(worker, row.revision() + 1, null, 0, bound, row.inherited()));
        }
    }

    @Override
    public long now() {
        return clock.getAsLong();
    }

    @Override
    public synchronized boolean isEmpty() {
        return layouts.values().stream().allMatch(Map::isEmpty);
    }

    @Override
    public Identity identity() {
        return new Identity("", "");
    }

    @Override
    public Optional<Long> promotedBy() {
        return Optional.empty();
    }

    @Override
    public synchronized Optional<History> latestHistory() {
        return histories.isEmpty() ? Optional.empty() : Optional.of(histories.get(histories.size() - 1));
    }

    @Override
    public synchronized boolean append(History history) {
        return latestHistory().map(History::number).orElse(0) < history.number() && histories.add(history);
    }

    private NavigableMap<Long, Row> rowsOf(String layout) {
        return layouts.computeIfAbsent(layout, key -> new TreeMap<>());
    }
}
