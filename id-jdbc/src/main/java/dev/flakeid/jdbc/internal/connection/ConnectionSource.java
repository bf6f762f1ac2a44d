package dev.flakeid.jdbc.internal.connection;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Consumer;

/** Where the lease store gets a connection for one call. */
interface ConnectionSource {
    /**
     * A connection, until it is given back.
     *
     * @param giveBack takes whether the connection is worth keeping, which one that failed is not
     */
    record Loan(Connection connection, Consumer<Boolean> giveBack) {}

    Loan borrow() throws SQLException;

    default void close() {}
}
