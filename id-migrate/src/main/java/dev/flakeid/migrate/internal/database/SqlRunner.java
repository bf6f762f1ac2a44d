package dev.flakeid.migrate.internal.database;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.request.JavaAdvice;
import dev.flakeid.migrate.internal.request.Remedy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** JDBC with failures as {@link FlakeException}s. */
public final class SqlRunner {
    /** Something to do with the connection itself. */
    public interface Call<T> {
        T on(Connection connection) throws SQLException;
    }

    /** Like {@link Call}, with no result. */
    public interface Action {
        void on(Connection connection) throws SQLException;
    }

    private final Connection connection;
    private final Predicate<SQLException> isLockFailure;
    private final Advice advice;

    /** For a connection whose database is not known, so that no failure is taken for a lock's. */
    public SqlRunner(Connection connection) {
        this(connection, failure -> false, new JavaAdvice());
    }

    public SqlRunner(Connection connection, Predicate<SQLException> isLockFailure, Advice advice) {
        this.connection = connection;
        this.isLockFailure = isLockFailure;
        this.advice = advice;
    }

    Advice advice() {
        return advice;
    }

    public <T> T call(Call<T> call) {
        try {
            return call.on(connection);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public void run(Action action) {
        try {
            action.on(connection);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public void execute(String sql) {
        run(connection -> {
            try (Statement statement = plain(connection)) {
                statement.execute(sql);
            }
        });
    }

    public void update(String sql, Object... parameters) {
        batch(sql, List.of(List.of(parameters)));
    }

    public void batch(String sql, List<? extends List<?>> parameterRows) {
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

    public List<Row> rows(String query, Object... parameters) {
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

    public Row row(String query, Object... parameters) {
        return rows(query, parameters).get(0);
    }

    /** Returns the first column of every row, leaving out nulls. */
    public List<String> texts(String query, Object... parameters) {
        return rows(query, parameters).stream()
                .flatMap(row -> Stream.ofNullable(row.first()))
                .toList();
    }

    public long number(String query, Object... parameters) {
        return Long.parseLong(texts(query, parameters).get(0));
    }

    public boolean exists(String query, Object... parameters) {
        return !rows(query, parameters).isEmpty();
    }

    /** Runs the work and then the clean-up. A failed clean-up does not hide why the work failed. */
    public static <T> T andFinally(Supplier<T> work, Runnable cleanUp) {
        T result = orUndo(work, cleanUp);
        cleanUp.run();
        return result;
    }

    /** Runs the work, and the undo if the work fails. */
    public static <T> T orUndo(Supplier<T> work, Runnable undo) {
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

    private FlakeException failure(SQLException e) {
        return isLockFailure.test(e)
                ? new FlakeException(
                        ErrorCode.MIGRATION_LOCKED,
                        "Another session holds a lock that the migration needs. Stop the application, or raise "
                                + advice.of(Remedy.LOCK_TIMEOUT) + " (" + e.getMessage() + ")",
                        e)
                : new FlakeException(ErrorCode.MIGRATION_FAILED, String.valueOf(e.getMessage()), e);
    }
}
