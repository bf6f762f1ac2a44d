package dev.flakeid.hibernate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.SqlDialect;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.relational.QualifiedTableName;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;

/** Follows the migration phase of a {@code compat} key. Once flakes are on, it never asks the database again. */
final class CompatKey {
    private static final long REREAD_NANOS = Duration.ofSeconds(1).toNanos();

    private final MappedColumn column;
    private volatile @Nullable KeyPhase phase;
    private volatile long readAt;

    CompatKey(MappedColumn column) {
        this.column = column;
    }

    IdMapping mapping() {
        return column.mapping();
    }

    boolean isSerial() {
        return phase instanceof KeyPhase.FromSequence;
    }

    /** Draws from the old sequence, or returns null where flakes are on. */
    @Nullable
    Long nextSerial(SharedSessionContractImplementor session) {
        if (phase instanceof KeyPhase.FlakesOn) {
            return null;
        }
        return session.doReturningWork(connection -> {
            if (phase == null || System.nanoTime() - readAt > REREAD_NANOS) {
                refresh(connection, session.getFactory());
            }
            return phase instanceof KeyPhase.FromSequence sequence ? draw(connection, sequence) : null;
        });
    }

    /** Reads the phase, and refuses one that the column cannot serve. Throws where the table is not there yet. */
    void refresh(Connection connection, SessionFactoryImplementor factory) throws SQLException {
        ActualColumn actual = ActualColumn.read(connection, column, factory.getSqlStringGenerationContext());
        KeyPhase found = readPhase(connection, factory).orElseGet(KeyPhase.FlakesOn::new);
        boolean wide = mapping().storage() != Storage.BIGINT;
        if (found instanceof KeyPhase.FromSequence) {
            if (wide && actual.isInteger()) {
                throw migrationRequired(
                        actual, "A 128-bit mapping cannot bind to it until `flake migrate run` is done");
            }
        } else if (wide ? !actual.holds128Bits() : !actual.holds64Bits()) {
            throw migrationRequired(actual, "Convert it with `flake migrate run --to " + (wide ? "uuid`" : "bigint`"));
        }
        readAt = System.nanoTime();
        phase = found;
    }

    private Optional<KeyPhase> readPhase(Connection connection, SessionFactoryImplementor factory) throws SQLException {
        SqlStringGenerationContext sql = factory.getSqlStringGenerationContext();
        QualifiedTableName table = column.table();
        Identifier schema =
                column.type().vendor() == Vendor.MARIADB || column.type().vendor() == Vendor.MYSQL
                        ? sql.catalogWithDefault(table.getCatalogName())
                        : sql.schemaWithDefault(table.getSchemaName());
        return KeyPhases.read(
                connection,
                schema == null ? null : inCatalog(connection, schema),
                inCatalog(connection, table.getTableName()),
                inCatalog(connection, column.name()));
    }

    /** Hibernate's own helper knows how the database folds names only if it was allowed to connect at boot. */
    private static String inCatalog(Connection connection, Identifier name) throws SQLException {
        DatabaseMetaData database = connection.getMetaData();
        if (name.isQuoted() ? database.storesLowerCaseQuotedIdentifiers() : database.storesLowerCaseIdentifiers()) {
            return name.getText().toLowerCase(Locale.ROOT);
        }
        boolean upperCase = !name.isQuoted() && database.storesUpperCaseIdentifiers();
        return upperCase ? name.getText().toUpperCase(Locale.ROOT) : name.getText();
    }

    private FlakeException migrationRequired(ActualColumn actual, String fix) {
        return new FlakeException(
                ErrorCode.MIGRATION_REQUIRED,
                "%s maps %s IDs, but the column %s is still %s. %s"
                        .formatted(mapping().attribute(), mapping().format().name(), column, actual, fix));
    }

    private static long draw(Connection connection, KeyPhase.FromSequence sequence) throws SQLException {
        SqlDialect dialect = SqlDialect.of(connection);
        String name = dialect.quote(sequence.schema(), sequence.name());
        String query = dialect == SqlDialect.POSTGRESQL
                ? "SELECT nextval(" + dialect.literal(name) + ")"
                : "SELECT NEXT VALUE FOR " + name;
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }
}
