package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.SqlFailure;
import dev.flakeid.jdbc.internal.lease.LeaseRows.Row;
import dev.flakeid.jdbc.internal.lease.LeaseRows.Snapshot;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Leases by compare-and-set: a claim reads its range, decides, and writes one row if that has not changed since. */
final class JdbcLeaseStore implements LeaseStore {
    /** Each lost race widens the choice of numbers fourfold, up to this power of two, so that a crowd spreads out. */
    private static final int WIDEST_CHOICE_BITS = 12;

    private interface Step<T> {
        T run(LeaseRows rows) throws SQLException;
    }

    private final StoreCalls calls;
    private final LeaseTableName configured;

    /** Fixed by the first write, because pooled connections may later come with another current schema. */
    private final AtomicReference<@Nullable LeaseTableName> located = new AtomicReference<>();

    JdbcLeaseStore(StoreCalls calls, LeaseTableName table) {
        this.calls = calls;
        this.configured = table;
    }

    @Override
    public boolean exists() {
        return calls.call(session -> session.isSupported() && LeaseSchema.exists(session, locate(session)));
    }

    @Override
    public void register(String format, String layout) {
        withRows(true, rows -> {
            Optional<String> recorded = rows.layoutOf(format);
            while (recorded.isEmpty()) {
                recorded = rows.insertFormat(format, layout) ? Optional.of(layout) : rows.layoutOf(format);
            }
            if (!recorded.get().equals(layout)) {
                throw new FlakeException(
                        ErrorCode.LAYOUT_CHANGED,
                        "The format '" + format + "' has issued IDs as " + recorded.get() + ", and is now " + layout
                                + ", whose IDs could repeat those. Restore its settings. If none of the earlier IDs is"
                                + " kept, delete the format's row from " + rows.formatsTable());
            }
            return layout;
        });
    }

    @Override
    public Optional<Grant> claim(Claim claim) {
        int[] choiceBits = {0};
        return withRows(false, rows -> {
            while (true) {
                Snapshot range = rows.read(claim.layout(), claim.firstWorker(), claim.lastWorker());
                requireBoundInReach(claim, range.now());
                List<Row> choices = choices(claim, range, 1 << choiceBits[0]);
                if (choices.isEmpty()) {
                    return Optional.empty();
                }
                choiceBits[0] = Math.min(WIDEST_CHOICE_BITS, choiceBits[0] + 2);
                Row chosen = choices.get(ThreadLocalRandom.current().nextInt(choices.size()));
                Row row = granted(chosen, claim, range.now());
                if (rows.replace(claim.layout(), chosen, claim.owner(), row)) {
                    return Optional.of(new Grant(row.worker(), row.inherited()));
                }
            }
        });
    }

    @Override
    public void release(String layout, long worker, String owner, long lastUsedMillis) {
        calls.call(session -> {
            while (true) {
                try {
                    return new LeaseRows(session, locate(session)).release(layout, worker, owner, lastUsedMillis);
                } catch (SQLException e) {
                    SqlFailure failure = session.dialect().failureOf(e);
                    // A test's schema is often dropped before its application stops.
                    if (failure == SqlFailure.MISSING_TABLE) {
                        return false;
                    }
                    if (failure != SqlFailure.CONFLICT) {
                        throw e;
                    }
                }
            }
        });
    }

    @Override
    public void close() {
        calls.close();
    }

    /** Repeats a step that lost a race or found no table, until the session's deadline. */
    private <T> T withRows(boolean createFirst, Step<T> step) {
        return calls.call(session -> {
            located.compareAndSet(null, locate(session));
            LeaseTableName table = locate(session);
            boolean create = createFirst;
            while (true) {
                try {
                    if (create) {
                        LeaseSchema.create(session, table);
                    }
                    return step.run(new LeaseRows(session, table));
                } catch (SQLException e) {
                    if (session.dialect().failureOf(e) == SqlFailure.MISSING_TABLE && !create) {
                        create = true;
                    } else {
                        requireConflict(e, session.dialect(), table);
                    }
                }
            }
        });
    }

    private LeaseTableName locate(StoreSession session) throws SQLException {
        LeaseTableName known = located.get();
        return known != null ? known : LeaseSchema.locate(session, configured);
    }

    private static void requireConflict(SQLException e, Dialect dialect, LeaseTableName table) throws SQLException {
        switch (dialect.failureOf(e)) {
            case CONFLICT -> {}
            case DENIED -> throw LeaseSchema.notPrepared(dialect, table, "may not be used", e);
            case MISSING_COLUMN ->
                throw new FlakeException(
                        ErrorCode.STORE_INCOMPATIBLE,
                        table.sql(dialect) + " is not a lease table of this release: " + e.getMessage() + ". Set "
                                + JdbcSettings.LEASE_TABLE + " to another name in every process",
                        e);
            default -> throw e;
        }
    }

    private static void requireBoundInReach(Claim claim, long now) {
        long ahead = claim.boundMillis() - claim.ttl().toMillis() - now;
        if (ahead > claim.maxSkew().toMillis()) {
            throw new FlakeException(
                    ErrorCode.CLOCK_SKEW,
                    "This machine's clock is " + ahead + " ms ahead of the database's, and flake.lease.max-skew allows "
                            + claim.maxSkew().toMillis() + " ms. Synchronise the two clocks");
        }
    }

    /** The owner's own number; or the highest free ones whose bound has passed; or the other free ones. */
    private static List<Row> choices(Claim claim, Snapshot range, int most) {
        List<Row> ready = new ArrayList<>();
        List<Row> waiting = new ArrayList<>();
        long next = claim.lastWorker();
        for (Row row : range.rows()) {
            if (claim.owner().equals(row.owner())) {
                return List.of(row);
            }
            addUnused(ready, next, row.worker() + 1, most);
            List<Row> group = row.bound() <= range.now() ? ready : waiting;
            if (row.isFree(range.now()) && group.size() < most) {
                group.add(row);
            }
            next = row.worker() - 1;
        }
        addUnused(ready, next, claim.firstWorker(), most);
        return ready.isEmpty() ? waiting : ready;
    }

    private static void addUnused(List<Row> ready, long highest, long lowest, int most) {
        for (long worker = highest; worker >= lowest && ready.size() < most; worker--) {
            ready.add(Row.unused(worker));
        }
    }

    private static Row granted(Row row, Claim claim, long now) {
        return new Row(
                row.worker(),
                row.revision() + 1,
                claim.owner(),
                Math.max(row.expires(), now + claim.ttl().toMillis()),
                Math.max(row.bound(), claim.boundMillis()),
                claim.owner().equals(row.owner()) ? row.inherited() : row.bound());
    }
}
