package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.internal.check.ColumnCheck;
import dev.flakeid.hibernate.internal.check.IdentityCheck;
import dev.flakeid.hibernate.internal.compat.CompatKey;
import dev.flakeid.hibernate.internal.compat.PendingColumns;
import dev.flakeid.hibernate.internal.mapping.CheckMode;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import dev.flakeid.internal.lease.DaemonThreads;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.hibernate.HibernateException;
import org.hibernate.engine.jdbc.connections.spi.JdbcConnectionAccess;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.transaction.jta.platform.spi.JtaPlatform;
import org.hibernate.resource.transaction.spi.TransactionCoordinatorBuilder;
import org.hibernate.service.ServiceRegistry;

/** Reads the phase of each compat key and checks each ID column, on one connection. */
public final class DatabaseInspection {
    private static final System.Logger LOG = System.getLogger(FlakeId.class.getPackageName());

    private final FlakesService service;
    private final List<MappedColumn> columns;
    private final PendingColumns pending;
    private final IdentityCheck identities;
    private final Set<String> warnings = new HashSet<>();

    public DatabaseInspection(
            FlakesService service, List<MappedColumn> columns, PendingColumns pending, IdentityCheck identities) {
        this.service = service;
        this.columns = columns;
        this.pending = pending;
        this.identities = identities;
    }

    List<MappedColumn> columns() {
        return columns;
    }

    /** Returns false if there is something to inspect and no connection. */
    boolean run(SessionFactoryImplementor factory) {
        if (columns.isEmpty()) {
            return true;
        }
        if (!isInJtaTransaction(factory.getServiceRegistry())) {
            return inspect(factory);
        }
        // On this thread the connection would join that transaction, which a failed query or a rollback would end.
        FutureTask<Boolean> outside = new FutureTask<>(() -> inspect(factory));
        DaemonThreads.create("flake-inspection", outside).start();
        try {
            return outside.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new HibernateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FlakeException(ErrorCode.INTERRUPTED, "Interrupted while checking the ID columns", e);
        }
    }

    private static boolean isInJtaTransaction(ServiceRegistry registry) {
        try {
            return registry.requireService(TransactionCoordinatorBuilder.class).isJta()
                    && registry.requireService(JtaPlatform.class).canRegisterSynchronization();
        } catch (RuntimeException e) {
            LOG.log(Level.DEBUG, "The transaction manager is not ready, so it has no transaction", e);
            return false;
        }
    }

    private boolean inspect(SessionFactoryImplementor factory) {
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
                attempt(connection, () -> pending.readOnce(connection));
                pending.acceptEitherType();
                for (CompatKey key : service.compatKeys()) {
                    attempt(connection, () -> key.refresh(connection, factory));
                }
                checkColumns(connection, factory);
            } finally {
                release(connection, access);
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
        List<String> problems = new ArrayList<>();
        for (MappedColumn column : columns) {
            attempt(
                    connection,
                    () -> check.problemOf(column, mayBeSerial(column.mapping()), pending.contains(column))
                            .ifPresent(problems::add));
            attempt(
                    connection,
                    () -> identities
                            .problemOf(column, connection, factory.getSqlStringGenerationContext())
                            .ifPresent(problems::add));
        }
        if (mode == CheckMode.FAIL && !problems.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.COLUMN_MISMATCH,
                    String.join(".\n", problems) + ".\nTo start all the same, set flake.column-check=warn");
        }
        for (String problem : problems) {
            if (warnings.add(problem)) {
                Warnings.of(ErrorCode.COLUMN_MISMATCH, problem);
            }
        }
    }

    /** A compat column that is no key and no association does not say which key it follows, so it may follow any. */
    private boolean mayBeSerial(IdMapping mapping) {
        return mapping.compat()
                && service.compatKeys().stream().anyMatch(CompatKey::isSerial)
                && service.compatKeys().stream().noneMatch(key -> key.mapping().equals(mapping) && !key.isSerial());
    }

    /** A table that is missing, or that this user may not read, is left to schema validation or its first use. */
    private static void attempt(Connection connection, Step step) throws SQLException {
        try {
            step.run();
        } catch (SQLException e) {
            LOG.log(Level.DEBUG, "Could not inspect an ID column", e);
            endTransaction(connection);
        }
    }

    private static void release(Connection connection, JdbcConnectionAccess access) throws SQLException {
        try {
            endTransaction(connection);
        } finally {
            access.releaseConnection(connection);
        }
    }

    private static void endTransaction(Connection connection) throws SQLException {
        if (!connection.getAutoCommit()) {
            connection.rollback();
        }
    }

    private interface Step {
        void run() throws SQLException;
    }
}
