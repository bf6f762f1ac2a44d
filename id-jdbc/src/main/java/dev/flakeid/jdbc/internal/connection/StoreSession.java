package dev.flakeid.jdbc.internal.connection;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.Dialects;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * A borrowed connection on which each statement commits by itself, until a deadline. No lock outlives a statement, so a
 * process that is paused blocks no other. Closing restores the connection's settings.
 */
public final class StoreSession implements AutoCloseable, Dialect.Lookup {
    /** Lets a statement be cancelled before its connection is given up. */
    private static final int NETWORK_GRACE_SECONDS = 1;

    private static final int UNCHANGED = -1;

    /** Reads the row at which a result stands. */
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connection connection;
    private final long deadlineNanos;
    private Optional<Dialect> dialect = Optional.empty();
    private int networkTimeoutBefore = UNCHANGED;
    private boolean hadManualCommit;

    StoreSession(Connection connection, long deadlineNanos) {
        this.connection = connection;
        this.deadlineNanos = deadlineNanos;
    }

    void begin() throws SQLException {
        dialect = SqlDialect.find(connection).map(Dialects::of);
        if (dialect.isEmpty()) {
            return;
        }
        limitNetworkWaits();
        if (!connection.getAutoCommit()) {
            requireNoPendingWork();
            connection.setAutoCommit(true);
            hadManualCommit = true;
        }
    }

    public boolean isSupported() {
        return dialect.isPresent();
    }

    public DatabaseMetaData metadata() throws SQLException {
        return connection.getMetaData();
    }

    public Dialect dialect() throws SQLException {
        if (dialect.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "Workers can be leased in " + Dialects.productNames() + ", but the database is "
                            + Dialects.nameAndVersion(metadata()) + ". Point " + JdbcSettings.URL
                            + " at one of those, or set flake.lease.store=redis; or give each process its own"
                            + " flake.worker-id and leave flake.lease.store unset; or use a format that needs no"
                            + " worker, such as flake or uuid7");
        }
        return dialect.get();
    }

    public <T> List<T> query(String sql, RowReader<T> reader, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, parameters);
            List<T> values = new ArrayList<>();
            if (!statement.execute()) {
                return values;
            }
            try (ResultSet rows = statement.getResultSet()) {
                while (rows.next()) {
                    values.add(reader.read(rows));
                }
            }
            return values;
        }
    }

    @Override
    public Optional<String> text(String sql, Object... parameters) throws SQLException {
        return query(sql, row -> Optional.ofNullable(row.getString(1)), parameters).stream()
                .flatMap(Optional::stream)
                .findFirst();
    }

    public int update(String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, parameters);
            int changed = statement.executeUpdate();
            dialect().requireDurable(statement.getWarnings());
            return changed;
        }
    }

    @Override
    public void close() {
        try {
            if (hadManualCommit) {
                connection.setAutoCommit(false);
            }
            if (networkTimeoutBefore != UNCHANGED) {
                connection.setNetworkTimeout(Runnable::run, networkTimeoutBefore);
            }
        } catch (SQLException e) {
            StoreCalls.LOG.log(Level.DEBUG, "The lease store's connection is broken", e);
        }
    }

    private void bind(PreparedStatement statement, Object... parameters) throws SQLException {
        int seconds = secondsLeft();
        if (dialect().hasStatementTimeout()) {
            statement.setQueryTimeout(seconds);
        }
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
    }

    private int secondsLeft() throws SQLException {
        long left = deadlineNanos - System.nanoTime();
        if (left <= 0) {
            throw new SQLTimeoutException(JdbcSettings.TIMEOUT + " has passed");
        }
        return (int) TimeUnit.NANOSECONDS.toSeconds(left) + 1;
    }

    private void limitNetworkWaits() throws SQLException {
        try {
            int before = connection.getNetworkTimeout();
            connection.setNetworkTimeout(Runnable::run, (secondsLeft() + NETWORK_GRACE_SECONDS) * 1000);
            networkTimeoutBefore = before;
        } catch (SQLFeatureNotSupportedException e) {
            StoreCalls.LOG.log(Level.DEBUG, "The data source has no network timeout", e);
        }
    }

    /** Turning auto-commit on would commit it. Only a data source that shares one connection gets this far. */
    private void requireNoPendingWork() throws SQLException {
        if (dialect().hasPendingWork(this)) {
            throw new FlakeException(
                    ErrorCode.STORE_UNAVAILABLE,
                    "The data source handed out a connection in the middle of a transaction, which a lease must not"
                            + " join. Use a pool, or set " + JdbcSettings.URL
                            + " to give the lease a connection of its own");
        }
    }
}
