package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs each call of the lease store on a new thread. A data source that hands out the calling thread's transaction
 * (Spring's proxy, JTA) therefore has none to hand out, and the caller can give up on a pool or driver that hangs.
 */
final class StoreCalls {
    static final System.Logger LOG = System.getLogger("dev.flakeid.lease");

    interface Work<T> {
        T run(StoreSession session) throws SQLException;
    }

    private final ConnectionSource source;
    private final Duration timeout;

    StoreCalls(ConnectionSource source, Duration timeout) {
        this.source = source;
        this.timeout = timeout;
    }

    <T> T call(Work<T> work) {
        long deadline = System.nanoTime() + timeout.toNanos();
        AtomicBoolean connected = new AtomicBoolean();
        FutureTask<T> task = new FutureTask<>(() -> {
            Connection connection = source.borrow();
            connected.set(true);
            try (StoreSession session = new StoreSession(connection, deadline)) {
                session.begin();
                return work.run(session);
            } finally {
                giveBack(connection);
            }
        });
        Thread thread = new Thread(null, task, "flake-lease-jdbc", 0, false);
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            // The thread ends at its own deadline. An interrupt would close the file of an embedded database.
            throw timedOut(connected.get());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FlakeException(ErrorCode.INTERRUPTED, "Interrupted while waiting for the lease database", e);
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            if (cause instanceof FlakeException known) {
                throw known;
            }
            throw new FlakeException(ErrorCode.STORE_UNAVAILABLE, "The lease database failed: " + cause, cause);
        }
    }

    void close() {
        source.close();
    }

    private void giveBack(Connection connection) {
        try {
            source.giveBack(connection);
        } catch (SQLException e) {
            LOG.log(Level.DEBUG, "The lease store could not give its connection back", e);
        }
    }

    private FlakeException timedOut(boolean connected) {
        String limit = " within " + timeout.toMillis() + " ms (" + JdbcSettings.TIMEOUT + ")";
        return new FlakeException(
                ErrorCode.STORE_UNAVAILABLE,
                connected
                        ? "The lease database did not answer" + limit + ". It is down or slow, or its table is locked"
                        : "The lease store got no connection" + limit + ". The database is down, or the pool has none"
                                + " to spare: enlarge it, or set " + JdbcSettings.URL
                                + " to give the lease a connection of its own");
    }
}
