package dev.flakeid;

import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** The lease contract in memory, on an injected clock, for what is about holders and not about any real store. */
class MemoryLeaseStore implements LeaseStore {
    private static final class Row {
        String owner = "";
        long expiry;
        long bound;
        long inherited;
    }

    private final Clock clock;
    private final Map<String, String> layouts = new HashMap<>();
    private final Map<String, Map<Long, Row>> rows = new HashMap<>();
    volatile boolean down;

    MemoryLeaseStore(Clock clock) {
        this.clock = clock;
    }

    @Override
    public synchronized boolean exists() {
        return !layouts.isEmpty();
    }

    @Override
    public synchronized void register(String format, String layout) {
        if (!layouts.computeIfAbsent(format, key -> layout).equals(layout)) {
            throw new FlakeException(ErrorCode.LAYOUT_CHANGED, format);
        }
    }

    @Override
    public synchronized Optional<Grant> claim(Claim claim) {
        requireUp();
        long now = clock.millis();
        if (claim.boundMillis() > now + claim.ttl().plus(claim.maxSkew()).toMillis()) {
            throw new FlakeException(ErrorCode.CLOCK_SKEW, "too fast");
        }
        OptionalLong worker = numbers(claim)
                .filter(number -> row(claim.layout(), number).owner.equals(claim.owner()))
                .findFirst();
        if (worker.isEmpty()) {
            worker = numbers(claim)
                    .filter(number -> row(claim.layout(), number).expiry <= now)
                    .findFirst();
        }
        if (worker.isEmpty()) {
            return Optional.empty();
        }
        Row row = row(claim.layout(), worker.getAsLong());
        if (!row.owner.equals(claim.owner())) {
            row.owner = claim.owner();
            row.inherited = row.bound;
        }
        row.bound = Math.max(row.bound, claim.boundMillis());
        row.expiry = Math.max(row.expiry, now + claim.ttl().toMillis());
        return Optional.of(new Grant(worker.getAsLong(), row.inherited));
    }

    @Override
    public synchronized void release(String layout, long worker, String owner, long lastUsedMillis) {
        requireUp();
        Row row = row(layout, worker);
        if (row.owner.equals(owner)) {
            row.owner = "";
            row.expiry = 0;
            row.bound = Math.max(row.inherited, Math.min(row.bound, lastUsedMillis));
        }
    }

    synchronized long bound(IdFormat<?> format, long worker) {
        return row(format.layout().orElseThrow().signature(), worker).bound;
    }

    synchronized boolean isHeld(IdFormat<?> format, long worker) {
        return row(format.layout().orElseThrow().signature(), worker).expiry > clock.millis();
    }

    private static LongStream numbers(Claim claim) {
        return LongStream.iterate(claim.lastWorker(), number -> number >= claim.firstWorker(), number -> number - 1)
                .limit(1024);
    }

    private Row row(String layout, long worker) {
        return rows.computeIfAbsent(layout, key -> new HashMap<>()).computeIfAbsent(worker, key -> new Row());
    }

    private void requireUp() {
        if (down) {
            throw new FlakeException(ErrorCode.STORE_UNAVAILABLE, "the store is down");
        }
    }
}
