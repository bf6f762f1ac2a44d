package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.dialect.SqlFailure;
import java.sql.SQLException;

/** The cause of a failure that some callers can put up with, although its error code does not set it apart. */
public final class LeaseTableException extends SQLException {
    private static final long serialVersionUID = 1L;

    private final SqlFailure failure;

    LeaseTableException(SqlFailure failure, SQLException cause) {
        super(cause.getMessage(), cause.getSQLState(), cause.getErrorCode(), cause);
        this.failure = failure;
    }

    public static boolean isCauseOf(FlakeException e, SqlFailure failure) {
        return e.getCause() instanceof LeaseTableException cause && cause.failure == failure;
    }
}
