package dev.flakeid.jdbc.internal.connection;

import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Keeps one connection open between calls. Calls that overlap get another for as long as they last. */
final class KeptConnection implements ConnectionSource {
    private static final int VALIDATION_SECONDS = 2;

    private final Login login;
    private final AtomicReference<@Nullable Connection> idle = new AtomicReference<>();
    private volatile boolean closed;

    KeptConnection(Login login) {
        this.login = login;
    }

    @Override
    public Loan borrow() throws SQLException {
        Connection kept = idle.getAndSet(null);
        if (kept != null && kept.isValid(VALIDATION_SECONDS)) {
            return lend(kept);
        }
        discard(kept);
        return lend(login.connect());
    }

    @Override
    public void close() {
        closed = true;
        discard(idle.getAndSet(null));
    }

    static void discard(@Nullable Connection connection) {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            StoreCalls.LOG.log(Level.DEBUG, "A connection of the lease store did not close cleanly", e);
        }
    }

    private Loan lend(Connection connection) {
        return new Loan(connection, keep -> {
            discard(keep ? idle.getAndSet(connection) : connection);
            if (closed) {
                close();
            }
        });
    }
}
