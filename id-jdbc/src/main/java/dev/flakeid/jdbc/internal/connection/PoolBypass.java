package dev.flakeid.jdbc.internal.connection;

import dev.flakeid.jdbc.internal.connection.StoreCalls.Work;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Connects as the application's pool does, but beside it, so that a renewal never queues behind the requests that wait
 * for it. Where that cannot be done, or leads to another lease table, the pool itself serves.
 */
final class PoolBypass implements ConnectionSource {
    /** Each layout renews on its own thread. Calls beyond this many are a crowd, which the pool holds in check. */
    private static final int MOST_CONNECTIONS = 8;

    private static final Duration SLOW_BORROW = Duration.ofSeconds(2);

    private final DataSource pool;
    private final Work<String> whereabouts;
    private final Semaphore permits = new Semaphore(MOST_CONNECTIONS);
    private final AtomicBoolean warned = new AtomicBoolean();
    private volatile @Nullable KeptConnection own;
    private volatile String obstacle = "the settings of its pool cannot be read";
    private volatile boolean decided;
    private volatile boolean closed;

    /** @param whereabouts tells as whom a connection works, and on which lease table */
    PoolBypass(DataSource pool, Work<String> whereabouts) {
        this.pool = pool;
        this.whereabouts = whereabouts;
    }

    @Override
    public Loan borrow() throws SQLException {
        if (!decided && KnownPool.isPlain(pool)) {
            decide(login());
        }
        KeptConnection beside = own;
        if (beside != null && permits.tryAcquire()) {
            try {
                Loan loan = beside.borrow();
                return new Loan(loan.connection(), loan.giveBack().andThen(keep -> permits.release()));
            } catch (SQLException | RuntimeException e) {
                permits.release();
                // Queueing for a server that is down would put the renewal behind every request when it returns.
                if (e instanceof SQLException failure && isUnreachable(failure)) {
                    throw e;
                }
                obstacle = "connecting beside its pool failed: " + e.getMessage();
            }
        }
        return fromPool();
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (own != null) {
            own.close();
        }
    }

    private Loan fromPool() throws SQLException {
        long start = System.nanoTime();
        Connection pooled = pool.getConnection();
        if (decided && System.nanoTime() - start > SLOW_BORROW.toNanos() && !warned.getAndSet(true)) {
            StoreCalls.LOG.log(
                    Level.WARNING,
                    "The lease had to wait for a connection of the application's data source, and inserts will fail if"
                            + " it waits too long. It has no connection of its own because " + obstacle + ". Set "
                            + JdbcSettings.URL + " to give it one");
        }
        if (!decided) {
            compareWith(pooled);
        }
        return new Loan(pooled, keep -> KeptConnection.discard(pooled));
    }

    /** A wrapper may set the schema or the role. Two lease tables would give one number to two processes. */
    private void compareWith(Connection pooled) {
        Optional<Login> login = login();
        if (login.isEmpty()) {
            decide(login);
            return;
        }
        try (Connection beside = login.get().connect()) {
            boolean same = whereaboutsOf(beside).equals(whereaboutsOf(pooled));
            if (!same) {
                obstacle = "that changes the database, schema or role of its pool's connections";
            }
            decide(login.filter(any -> same));
        } catch (SQLException | RuntimeException e) {
            StoreCalls.LOG.log(Level.DEBUG, "The lease store could not connect beside the pool", e);
            obstacle = "connecting beside its pool failed: " + e.getMessage();
            // A refused login is not tried over and over, which might lock the account.
            if (!(e instanceof SQLException failure && isUnreachable(failure))) {
                decide(Optional.empty());
            }
        }
    }

    private Optional<Login> login() {
        try {
            return KnownPool.loginOf(pool);
        } catch (SQLException | RuntimeException e) {
            StoreCalls.LOG.log(Level.DEBUG, "The data source does not say what it wraps", e);
            return Optional.empty();
        }
    }

    private synchronized void decide(Optional<Login> login) {
        if (!decided && !closed) {
            own = login.map(KeptConnection::new).orElse(null);
        }
        decided = true;
    }

    private String whereaboutsOf(Connection connection) throws SQLException {
        try (StoreSession session =
                new StoreSession(connection, System.nanoTime() + JdbcSettings.USUAL_TIMEOUT.toNanos())) {
            session.begin();
            return whereabouts.run(session);
        }
    }

    /** The standard's class of connection errors, less a refusal; and PostgreSQL's for a server that starts or stops. */
    private static boolean isUnreachable(SQLException e) {
        return String.valueOf(e.getSQLState()).matches("08(?!004).*|57P0.");
    }
}
