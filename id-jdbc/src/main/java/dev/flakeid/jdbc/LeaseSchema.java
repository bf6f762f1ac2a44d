package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.sql.SQLException;
import java.util.Optional;

/** Finds and creates the lease tables. */
final class LeaseSchema {
    private LeaseSchema() {}

    /** Returns the table with the schema in which this connection finds it, or would create it. */
    static LeaseTable locate(StoreSession session, LeaseTable table) throws SQLException {
        if (table.schema().isPresent()) {
            return table;
        }
        Optional<String> schema = switch (session.dialect()) {
            case POSTGRESQL -> session.text("""
                            SELECT coalesce((
                                SELECT n.nspname FROM pg_catalog.pg_class c
                                JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
                                WHERE c.oid = pg_catalog.to_regclass(?)), current_schema())""", table.sql(SqlDialect.POSTGRESQL));
            case H2 -> session.text("SELECT CURRENT_SCHEMA");
            case MARIADB -> session.text("SELECT database()");
        };
        return schema.map(table::inSchema).orElse(table);
    }

    static boolean exists(StoreSession session, LeaseTable located) throws SQLException {
        SqlDialect dialect = session.dialect();
        if (located.schema().isEmpty()) {
            return false;
        }
        if (dialect == SqlDialect.H2) {
            return canBeNamed(session, located);
        }
        // PostgreSQL's information_schema hides a table that the role may not read.
        String query = dialect == SqlDialect.POSTGRESQL
                ? "SELECT 1 FROM pg_catalog.pg_tables WHERE schemaname = ? AND tablename = ?"
                : "SELECT 1 FROM information_schema.tables WHERE table_schema = ? AND table_name = ?";
        return session.text(
                        query,
                        located.schema().get().spelling(dialect),
                        located.name().spelling(dialect))
                .isPresent();
    }

    static void create(StoreSession session, LeaseTable located) throws SQLException {
        createUnlessPresent(session, located, located, 0);
        createUnlessPresent(session, located, located.formats(), 1);
    }

    static FlakeException notPrepared(SqlDialect dialect, LeaseTable table, String problem, SQLException cause) {
        StringBuilder fix = new StringBuilder();
        table.createSql(dialect).forEach(statement -> fix.append(statement).append(";\n"));
        fix.append("GRANT SELECT, INSERT, UPDATE ON %s TO <the application's user>;\n".formatted(table.sql(dialect)));
        fix.append("GRANT SELECT, INSERT ON %s TO <the application's user>;"
                .formatted(table.formats().sql(dialect)));
        return new FlakeException(
                ErrorCode.STORE_NOT_PREPARED,
                "The lease table " + table.sql(dialect) + " " + problem + ": " + cause.getMessage()
                        + "\nRun this as the schema's owner, or add it to your migrations:\n" + fix,
                cause);
    }

    private static void createUnlessPresent(StoreSession session, LeaseTable table, LeaseTable part, int statement)
            throws SQLException {
        // Even IF NOT EXISTS needs the right to create.
        if (exists(session, part)) {
            return;
        }
        try {
            session.update(table.createSql(session.dialect()).get(statement));
        } catch (SQLException e) {
            if (SqlFailure.of(e) == SqlFailure.CONFLICT) {
                throw e;
            }
            // Another process may have been creating it too.
            if (!exists(session, part)) {
                throw notPrepared(session.dialect(), table, "is missing and could not be created", e);
            }
        }
    }

    private static boolean canBeNamed(StoreSession session, LeaseTable table) throws SQLException {
        try {
            session.text("SELECT 1 FROM " + table.sql(session.dialect()) + " WHERE 1 = 0");
            return true;
        } catch (SQLException e) {
            return switch (SqlFailure.of(e)) {
                case MISSING_TABLE -> false;
                case DENIED -> true;
                default -> throw e;
            };
        }
    }
}
