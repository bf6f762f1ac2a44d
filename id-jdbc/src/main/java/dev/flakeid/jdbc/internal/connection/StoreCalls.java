package dev.flakeid.jdbc.internal.connection;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.lease.DaemonThreads;
import dev.flakeid.jdbc.internal.connection.ConnectionSource.Loan;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Runs each call of the lease store on a new thread. A data source that hands out the calling thread's transaction
 * (Spring's proxy, JTA) therefore has none to hand out, and the caller can give up on a pool or driver that hangs.
 */
public final class StoreCalls {
    public static final System.Logger LOG = System.getLogger("dev.flakeid.lease");

    /** What a call does with its connection. */
    public interface Work<T> {
        T run(StoreSession session) throws SQLException;
    }

    private final ConnectionSource source;
    private final Duration timeout;
    private final Queue<Call<?>> unconnected = new ConcurrentLinkedQueue<>();

    StoreCalls(ConnectionSource source, Duration timeout) {
        this.source = source;
        this.timeout = timeout;
    }

    /** Runs work that more calls will follow. */
    public <T> T call(Work<T> work) {
        return await(new Call<>(work, true));
    }

    /** Runs work that may be the last, and so leaves no connection open. */
    public <T> T callOnce(Work<T> work) {
        return await(new Call<>(work, false));
    }

    public void close() {
        source.close();
    }

    private <T> T await(Call<T> call) {
        unconnected.add(call);
        DaemonThreads.create("flake-lease-jdbc", () -> connectFor(call)).start();
        try {
            return call.result.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            // The thread ends at its own deadline. An interrupt would close the file of an embedded database.
            throw timedOut(!unconnected.remove(call));
        } catch (InterruptedException e) {
            unconnected.remove(call);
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

    /** A connection that comes too late for its call serves a later one, so a retry keeps the place in a pool's queue. */
    private void connectFor(Call<?> own) {
        Loan loan;
        try {
            loan = source.borrow();
        } catch (SQLException | RuntimeException | Error e) {
            if (unconnected.remove(own)) {
                own.result.completeExceptionally(e);
            }
            return;
        }
        Call<?> served = unconnected.remove(own) ? own : unconnected.poll();
        if (served == null) {
            loan.giveBack().accept(true);
        } else {
            served.runOn(loan);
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

    private final class Call<T> {
        private final Work<T> work;
        private final boolean keepsConnection;
        private final long deadline = System.nanoTime() + timeout.toNanos();
        private final CompletableFuture<T> result = new CompletableFuture<>();

        Call(Work<T> work, boolean keepsConnection) {
            this.work = work;
            this.keepsConnection = keepsConnection;
        }

        void runOn(Loan loan) {
            try {
                result.complete(runAndGiveBack(loan));
            } catch (SQLException | RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
        }

        /** A connection that failed may still be open, but to a server that is no longer the primary. */
        private T runAndGiveBack(Loan loan) throws SQLException {
            boolean succeeded = false;
            try (StoreSession session = new StoreSession(loan.connection(), deadline)) {
                session.begin();
                T value = work.run(session);
                succeeded = true;
                return value;
            } finally {
                loan.giveBack().accept(succeeded && keepsConnection);
            }
        }
    }
}
