package dev.flakeid.jdbc.internal.lease;

import java.sql.Connection;
import java.sql.SQLException;

/** Where the lease store gets a connection for one call. */
interface ConnectionSource {
    Connection borrow() throws SQLException;

    default void giveBack(Connection connection) throws SQLException {
        connection.close();
    }

    default void close() {}
}
