package dev.flakeid.jdbc.internal.connection;

import java.sql.Connection;
import java.sql.SQLException;

/** Opens a new connection outside any pool. A data source may offer one through {@code unwrap}. */
public interface Login {
    Connection connect() throws SQLException;
}
