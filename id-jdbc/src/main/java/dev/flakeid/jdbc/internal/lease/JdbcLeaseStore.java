package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.connection.JdbcSettings;
import dev.flakeid.jdbc.internal.connection.StoreCalls;
import dev.flakeid.jdbc.internal.connection.StoreSession;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.SqlFailure;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The lease store in a database. It finds and creates the tables, repeats what lost a race, and explains failures. */
public final class JdbcLeaseStore implements LeaseStore {
    private interface Step<R, T> {
        T run(R rows) throws SQLException;
    }

    private final StoreCalls calls;
    private final LeaseTableName configured;
    private final TableCheck check = new TableCheck();

    /** Never from an injected source: two processes may have seeded theirs alike. */
    private final Grantor grantor =
            new Grantor(limit -> ThreadLocalRandom.current().nextInt(limit));

    /** Fixed by the first write, because pooled connections may later come with another current schema. */
    private final AtomicReference<@Nullable LeaseTableName> located = new AtomicReference<>();

    private volatile boolean inMemory;

    private JdbcLeaseStore(StoreCalls calls, LeaseTableName table) {
        this.calls = calls;
        this.configured = table;
    }

    /** Empty if there is neither a URL nor a data source. */
    public static Optional<LeaseStore> open(Settings settings, LeaseTableName table, @Nullable DataSource dataSource) {
        return JdbcSettings.open(settings, dataSource, session -> LeaseSchema.whereabouts(session, table))
                .map(calls -> new JdbcLeaseStore(calls, table));
    }

    @Override
    public boolean exists() {
        return calls.callOnce(session -> session.isSupported() && LeaseSchema.exists(session, locate(session)));
    }

    @Override
    public void register(String format, String layout) {
        String recorded = calls.call(session ->
                isInMemory(session) ? layout : repeat(session, true, true, rows -> record(rows, format, layout)));
        if (!recorded.equals(layout)) {
            throw new FlakeException(
                    ErrorCode.LAYOUT_CHANGED,
                    "The format '" + format + "' has issued IDs as " + recorded + ", and is now " + layout
                            + ", whose IDs could repeat those. Restore its settings. If none of the earlier IDs is"
                            + " kept, delete the format's row from "
                            + Objects.requireNonNull(located.get()).formats());
        }
    }

    @Override
    public Optional<Grant> claim(Claim claim) {
        // A table that has just gone may be about to be restored, and one made here would be in the restore's way.
        return withRows(!grantor.canWait(claim), rows -> grantor.claim(rows, claim));
    }

    @Override
    public void release(String layout, long worker, String owner, long lastUsedMillis) {
        grantor.forget(layout, owner);
        try {
            withRows(false, rows -> {
                rows.release(layout, worker, owner, lastUsedMillis);
                return true;
            });
        } catch (FlakeException e) {
            // A test's schema is often dropped before its application stops.
            if (!LeaseTableException.isCauseOf(e, SqlFailure.MISSING_TABLE)) {
                throw e;
            }
        }
    }

    @Override
    public void close() {
        calls.close();
    }

    private static String record(SqlLeaseRows rows, String format, String layout) throws SQLException {
        Optional<String> recorded = rows.layoutOf(format);
        while (recorded.isEmpty()) {
            recorded = rows.insertFormat(format, layout) ? Optional.of(layout) : rows.layoutOf(format);
        }
        return recorded.get();
    }

    private <T> T withRows(boolean mayCreate, Step<LeaseRows, T> step) {
        if (!inMemory) {
            return calls.call(session -> isInMemory(session)
                    ? step.run(MemoryLeaseRows.OF_THIS_JVM)
                    : repeat(session, false, mayCreate, step));
        }
        try {
            return step.run(MemoryLeaseRows.OF_THIS_JVM);
        } catch (SQLException e) {
            throw new IllegalStateException("Rows in memory run no SQL", e);
        }
    }

    private boolean isInMemory(StoreSession session) throws SQLException {
        inMemory = !session.isSupported()
                && MemoryLeaseRows.serves(String.valueOf(session.metadata().getURL()));
        return inMemory;
    }

    /** Repeats a step that lost a race or found no table, until the session's deadline. */
    private <T> T repeat(
            StoreSession session, boolean createFirst, boolean mayCreate, Step<? super SqlLeaseRows, T> step)
            throws SQLException {
        located.compareAndSet(null, locate(session));
        LeaseTableName table = locate(session);
        boolean create = createFirst;
        while (true) {
            try {
                if (create) {
                    LeaseSchema.create(session, table);
                }
                return step.run(new SqlLeaseRows(session, table, check));
            } catch (SQLException e) {
                if (session.dialect().failureOf(e) == SqlFailure.MISSING_TABLE && mayCreate && !create) {
                    create = true;
                } else {
                    requireConflict(e, session, table);
                }
            }
        }
    }

    private LeaseTableName locate(StoreSession session) throws SQLException {
        LeaseTableName known = located.get();
        return known != null ? known : LeaseSchema.locate(session, configured);
    }

    private static void requireConflict(SQLException e, StoreSession session, LeaseTableName table)
            throws SQLException {
        Dialect dialect = session.dialect();
        switch (dialect.failureOf(e)) {
            case CONFLICT -> {}
            case DENIED -> throw LeaseSchema.notPrepared(dialect, table, "may not be used", e);
            case MISSING_KEY -> {
                TableCheck.requireKeys(session, table);
                throw e;
            }
            case MISSING_TABLE ->
                throw new FlakeException(
                        ErrorCode.STORE_UNAVAILABLE,
                        "The lease table " + table.sql(dialect) + " has gone. Unless a restore brings it back, it is"
                                + " made again before the lease runs out",
                        new LeaseTableException(SqlFailure.MISSING_TABLE, e));
            case MISSING_COLUMN ->
                throw new FlakeException(
                        ErrorCode.STORE_INCOMPATIBLE,
                        table.sql(dialect) + " is not a lease table of this release: " + e.getMessage() + ". Set "
                                + JdbcSettings.LEASE_TABLE + " to another name in every process",
                        e);
            case READ_ONLY ->
                throw new FlakeException(
                        ErrorCode.STORE_UNAVAILABLE,
                        "The lease database is read-only, as a standby is: " + e.getMessage(),
                        new LeaseTableException(SqlFailure.READ_ONLY, e));
            case OTHER -> throw e;
        }
    }
}
