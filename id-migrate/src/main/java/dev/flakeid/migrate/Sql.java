package dev.flakeid.migrate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** JDBC with failures as {@link FlakeException}s. */
final class Sql {
    /** Something to do with the connection itself. */
    interface Call<T> {
        T on(Connection connection) throws SQLException;
    }

    /** Like {@link Call}, with no result. */
    interface Action {
        void on(Connection connection) throws SQLException;
    }

    private static final String POSTGRESQL_LOCK_NOT_AVAILABLE = "55P03";
    private static final String POSTGRESQL_DEADLOCK = "40P01";
    private static final int MARIADB_LOCK_WAIT_TIMEOUT = 1205;
    private static final int H2_LOCK_TIMEOUT = 50200;

    private final Connection connection;

    Sql(Connection connection) {
        this.connection = connection;
    }

    <T> T call(Call<T> call) {
        try {
            return call.on(connection);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    void run(Action action) {
        try {
            action.on(connection);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    void execute(String sql) {
        run(connection -> {
            try (Statement statement = plain(connection)) {
                statement.execute(sql);
            }
        });
    }

    void update(String sql, Object... parameters) {
        batch(sql, List.of(List.of(parameters)));
    }

    void batch(String sql, List<? extends List<?>> parameterRows) {
        run(connection -> {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                for (List<?> parameters : parameterRows) {
                    bind(statement, parameters);
                    statement.addBatch();
                }
                statement.executeBatch();
            }
        });
    }

    List<Row> rows(String query, Object... parameters) {
        return call(connection -> {
            // A view's text may hold a question mark, which only a plain statement leaves alone.
            if (parameters.length == 0) {
                try (Statement statement = plain(connection);
                        ResultSet result = statement.executeQuery(query)) {
                    return Row.all(result);
                }
            }
            try (PreparedStatement statement = connection.prepareStatement(query)) {
                bind(statement, List.of(parameters));
                try (ResultSet result = statement.executeQuery()) {
                    return Row.all(result);
                }
            }
        });
    }

    Row row(String query, Object... parameters) {
        return rows(query, parameters).get(0);
    }

    /** Returns the first column of every row, leaving out nulls. */
    List<String> texts(String query, Object... parameters) {
        return rows(query, parameters).stream()
                .flatMap(row -> Stream.ofNullable(row.first()))
                .toList();
    }

    long number(String query, Object... parameters) {
        return Long.parseLong(texts(query, parameters).get(0));
    }

    boolean exists(String query, Object... parameters) {
        return !rows(query, parameters).isEmpty();
    }

    /** Runs the work and then the clean-up. A failed clean-up does not hide why the work failed. */
    static <T> T andFinally(Supplier<T> work, Runnable cleanUp) {
        T result = orUndo(work, cleanUp);
        cleanUp.run();
        return result;
    }

    /** Runs the work, and the undo if the work fails. */
    static <T> T orUndo(Supplier<T> work, Runnable undo) {
        try {
            return work.get();
        } catch (RuntimeException | Error failure) {
            try {
                undo.run();
            } catch (RuntimeException second) {
                failure.addSuppressed(second);
            }
            throw failure;
        }
    }

    private static Statement plain(Connection connection) throws SQLException {
        Statement statement = connection.createStatement();
        statement.setEscapeProcessing(false);
        return statement;
    }

    private static void bind(PreparedStatement statement, List<?> parameters) throws SQLException {
        for (int i = 0; i < parameters.size(); i++) {
            statement.setObject(i + 1, parameters.get(i));
        }
    }

    private static FlakeException failure(SQLException e) {
        boolean locked = POSTGRESQL_LOCK_NOT_AVAILABLE.equals(e.getSQLState())
                || POSTGRESQL_DEADLOCK.equals(e.getSQLState())
                || e.getErrorCode() == MARIADB_LOCK_WAIT_TIMEOUT
                || e.getErrorCode() == H2_LOCK_TIMEOUT;
        return locked
                ? new FlakeException(
                        ErrorCode.MIGRATION_LOCKED,
                        "Another session holds a lock that the migration needs. Stop the application, or raise"
                                + " --lock-timeout (" + e.getMessage() + ")",
                        e)
                : new FlakeException(ErrorCode.MIGRATION_FAILED, String.valueOf(e.getMessage()), e);
    }
}
