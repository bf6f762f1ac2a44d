package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.connection.StoreSession;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.SqlFailure;
import java.sql.SQLException;
import java.util.Optional;

/** Finds and creates the lease tables. */
final class LeaseSchema {
    private LeaseSchema() {}

    /** Returns the table with the schema in which this connection finds it, or would create it. */
    static LeaseTableName locate(StoreSession session, LeaseTableName table) throws SQLException {
        if (table.schema().isPresent()) {
            return table;
        }
        Dialect dialect = session.dialect();
        Optional<String> found = dialect.schemaOf(session, table.sql(dialect));
        Optional<String> schema = found.isPresent() ? found : dialect.currentSchema(session);
        return schema.map(table::inSchema).orElse(table);
    }

    /** Describes the table that a connection would lease in, and as whom. */
    static String whereabouts(StoreSession session, LeaseTableName table) throws SQLException {
        String url = String.valueOf(session.metadata().getURL());
        return session.isSupported()
                ? url + " " + session.text("SELECT CURRENT_USER").orElse("") + " " + locate(session, table)
                : url;
    }

    static boolean exists(StoreSession session, LeaseTableName located) throws SQLException {
        return located.schema().isPresent()
                && session.dialect().hasTable(session, located.schema().get(), located.name());
    }

    static void create(StoreSession session, LeaseTableName located) throws SQLException {
        createUnlessPresent(session, located, located, 0);
        createUnlessPresent(session, located, located.formats(), 1);
    }

    static FlakeException notPrepared(Dialect dialect, LeaseTableName table, String problem, SQLException cause) {
        StringBuilder fix = new StringBuilder();
        table.createSql(dialect).forEach(statement -> fix.append(statement).append(";\n"));
        fix.append("GRANT SELECT, INSERT, UPDATE ON %s TO <the application's user>;\n".formatted(table.sql(dialect)));
        fix.append("GRANT SELECT, INSERT ON %s TO <the application's user>;"
                .formatted(table.formats().sql(dialect)));
        return new FlakeException(
                ErrorCode.STORE_NOT_PREPARED,
                "The lease table " + table.sql(dialect) + " " + problem + ": " + cause.getMessage()
                        + "\nUnless a restore is under way, run this as the schema's owner, or add it to your migrations:\n"
                        + fix,
                cause);
    }

    private static void createUnlessPresent(
            StoreSession session, LeaseTableName table, LeaseTableName part, int statement) throws SQLException {
        // Even IF NOT EXISTS needs the right to create.
        if (exists(session, part)) {
            return;
        }
        try {
            session.update(table.createSql(session.dialect()).get(statement));
        } catch (SQLException e) {
            SqlFailure failure = session.dialect().failureOf(e);
            if (failure == SqlFailure.CONFLICT || failure == SqlFailure.READ_ONLY) {
                throw e;
            }
            // Another process may have been creating it too.
            if (!exists(session, part)) {
                throw notPrepared(session.dialect(), table, "is missing and could not be created", e);
            }
        }
    }
}
