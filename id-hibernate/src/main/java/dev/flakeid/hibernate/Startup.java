package dev.flakeid.hibernate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hibernate.SessionFactory;
import org.hibernate.SessionFactoryObserver;
import org.hibernate.engine.jdbc.connections.spi.JdbcConnectionAccess;
import org.hibernate.engine.spi.SessionFactoryImplementor;

/** Once the schema is in place, reads the keys' phases, checks the columns and takes the leases. */
final class Startup implements SessionFactoryObserver {
    private static final long serialVersionUID = 1L;
    private static final System.Logger LOG = System.getLogger(Startup.class.getPackageName());

    private final FlakesService service;
    private final transient List<MappedColumn> columns;

    Startup(FlakesService service, List<MappedColumn> columns) {
        this.service = service;
        this.columns = columns;
        service.factoryOpened();
    }

    @Override
    public void sessionFactoryCreated(SessionFactory created) {
        SessionFactoryImplementor factory = (SessionFactoryImplementor) created;
        if (mayConnect(factory.getProperties()) && (columns.isEmpty() || inspectDatabase(factory))) {
            service.startGenerators();
        }
    }

    @Override
    public void sessionFactoryClosing(SessionFactory factory) {
        service.factoryClosing();
    }

    /** These settings say that there may be no database yet, as in ahead-of-time processing. */
    private static boolean mayConnect(Map<String, Object> settings) {
        Object allowed = settings.getOrDefault(
                "hibernate.boot.allow_jdbc_metadata_access", settings.get("hibernate.temp.use_jdbc_metadata_defaults"));
        return !String.valueOf(allowed).equalsIgnoreCase("false")
                && !String.valueOf(allowed).equalsIgnoreCase("disallow");
    }

    /** Returns whether there was a database to inspect. */
    private boolean inspectDatabase(SessionFactoryImplementor factory) {
        JdbcConnectionAccess access = factory.getJdbcServices().getBootstrapJdbcConnectionAccess();
        Connection connection;
        try {
            connection = access.obtainConnection();
        } catch (SQLException | RuntimeException e) {
            LOG.log(Level.DEBUG, "No connection, so ID columns are not checked and leases are taken on first use", e);
            return false;
        }
        try {
            try {
                for (CompatKey key : service.compatKeys()) {
                    attempt(connection, () -> key.refresh(connection, factory));
                }
                checkColumns(connection, factory);
            } finally {
                endTransaction(connection);
                access.releaseConnection(connection);
            }
        } catch (SQLException e) {
            throw factory.getJdbcServices().getSqlExceptionHelper().convert(e, "Could not check the ID columns");
        }
        return true;
    }

    private void checkColumns(Connection connection, SessionFactoryImplementor factory) throws SQLException {
        CheckMode mode = CheckMode.of(service.flakes());
        if (mode == CheckMode.OFF) {
            return;
        }
        ColumnCheck check = new ColumnCheck(connection, factory.getSqlStringGenerationContext());
        // A reference without an association does not say which key it follows.
        boolean anySerial = service.compatKeys().stream().anyMatch(CompatKey::isSerial);
        List<String> problems = new ArrayList<>();
        for (MappedColumn column : columns) {
            attempt(connection, () -> {
                String problem = check.problemOf(column, anySerial && mayBeSerial(column.mapping()));
                if (problem != null) {
                    problems.add(problem);
                }
            });
        }
        if (mode == CheckMode.WARN) {
            problems.forEach(problem -> LOG.log(Level.WARNING, "[" + ErrorCode.COLUMN_MISMATCH + "] " + problem));
        } else if (!problems.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.COLUMN_MISMATCH,
                    String.join(".\n", problems) + ".\nTo start all the same, set flake.column-check=warn");
        }
    }

    private boolean mayBeSerial(IdMapping mapping) {
        return mapping.compat()
                && service.compatKeys().stream().noneMatch(key -> key.mapping().equals(mapping) && !key.isSerial());
    }

    /** A table that is missing, or that this user may not read, is left to schema validation or its first use. */
    private static void attempt(Connection connection, Inspection inspection) throws SQLException {
        try {
            inspection.run();
        } catch (SQLException e) {
            LOG.log(Level.DEBUG, "Could not inspect an ID column", e);
            endTransaction(connection);
        }
    }

    private static void endTransaction(Connection connection) throws SQLException {
        if (!connection.getAutoCommit()) {
            connection.rollback();
        }
    }

    private interface Inspection {
        void run() throws SQLException;
    }
}
