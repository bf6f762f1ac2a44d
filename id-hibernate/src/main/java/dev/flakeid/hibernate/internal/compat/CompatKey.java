package dev.flakeid.hibernate.internal.compat;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.check.ActualColumn;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import dev.flakeid.hibernate.internal.vendor.Vendors;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.SqlDialect;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;

/** Follows the migration phase of a {@code compat} key. Once flakes are on, it never asks the database again. */
public final class CompatKey {
    static final long REREAD_NANOS = Duration.ofSeconds(1).toNanos();

    private final MappedColumn column;
    private final AtomicReference<@Nullable KeyPhase> phase = new AtomicReference<>();
    private volatile long readAt;

    public CompatKey(MappedColumn column) {
        this.column = column;
    }

    public IdMapping mapping() {
        return column.mapping();
    }

    public boolean isSerial() {
        return phase.get() instanceof KeyPhase.FromSequence;
    }

    /** Draws from the old sequence, or returns null where flakes are on. */
    public @Nullable Long nextSerial(SharedSessionContractImplementor session) {
        if (phase.get() instanceof KeyPhase.FlakesOn) {
            return null;
        }
        return session.doReturningWork(connection -> {
            if (phase.get() == null || System.nanoTime() - readAt > REREAD_NANOS) {
                refresh(connection, session.getFactory());
            }
            return phase.get() instanceof KeyPhase.FromSequence sequence ? draw(connection, sequence) : null;
        });
    }

    /** Reads the phase, and refuses one that the column cannot serve. Throws where the table is not there yet. */
    public void refresh(Connection connection, SessionFactoryImplementor factory) throws SQLException {
        SqlStringGenerationContext sql = factory.getSqlStringGenerationContext();
        CatalogColumn name = CatalogColumn.of(connection, column.table(), column.name(), sql);
        KeyPhase found = name.readPhase(connection).orElseGet(KeyPhase.FlakesOn::new);
        if (!found.equals(phase.get())) {
            // The column is read last: a migration that moves on meanwhile changes it before it changes the phase.
            boolean pending = name.readPending(connection).isPresent();
            check(found, pending, ActualColumn.read(connection, column, sql));
        }
        readAt = System.nanoTime();
        // A transaction with an old snapshot must not take flakes off again.
        phase.updateAndGet(known -> known instanceof KeyPhase.FlakesOn ? known : found);
    }

    private void check(KeyPhase found, boolean pending, ActualColumn actual) {
        boolean wide = mapping().storage() != Storage.BIGINT;
        String route = wide ? "uuid" : "bigint";
        if (found instanceof KeyPhase.FromSequence) {
            if (wide && actual.isInteger() && !pending) {
                throw migrationRequired(
                        actual, "A 128-bit mapping cannot bind to it until `flake migrate run` is done");
            }
        } else if (wide ? !actual.holds128Bits() : !actual.holds64Bits()) {
            String online = column.type().vendor().migratesOnline()
                    ? ", or start an online migration with `flake migrate prepare --to " + route + "`"
                    : "";
            throw migrationRequired(actual, "Convert it with `flake migrate run --to " + route + "`" + online);
        }
    }

    private FlakeException migrationRequired(ActualColumn actual, String fix) {
        return new FlakeException(
                ErrorCode.MIGRATION_REQUIRED,
                "%s maps %s IDs, but the column %s is still %s. %s"
                        .formatted(mapping().attribute(), mapping().format().name(), column, actual, fix));
    }

    private static long draw(Connection connection, KeyPhase.FromSequence sequence) throws SQLException {
        SqlDialect dialect = SqlDialect.of(connection);
        String query = Vendors.of(dialect).nextValueQuery(dialect.quote(sequence.schema(), sequence.name()));
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }
}
