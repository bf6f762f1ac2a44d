package dev.flakeid.hibernate.internal.compat;

import dev.flakeid.hibernate.internal.vendor.Vendors;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.PendingMigration;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.relational.QualifiedTableName;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.jspecify.annotations.Nullable;

/** A column's name as the catalog spells it, under which the migrator records its state. */
record CatalogColumn(@Nullable String schema, String table, String column) {
    static CatalogColumn of(
            Connection connection, QualifiedTableName table, Identifier column, SqlStringGenerationContext sql)
            throws SQLException {
        Identifier schema = Vendors.of(sql.getDialect()).schemaOf(table, sql);
        DatabaseMetaData database = connection.getMetaData();
        return new CatalogColumn(
                schema == null ? null : spelled(database, schema),
                spelled(database, table.getTableName()),
                spelled(database, column));
    }

    /** Hibernate's own helper knows how the database folds names only if it was allowed to connect at boot. */
    private static String spelled(DatabaseMetaData database, Identifier name) throws SQLException {
        if (name.isQuoted() ? database.storesLowerCaseQuotedIdentifiers() : database.storesLowerCaseIdentifiers()) {
            return name.getText().toLowerCase(Locale.ROOT);
        }
        boolean upperCase = !name.isQuoted() && database.storesUpperCaseIdentifiers();
        return upperCase ? name.getText().toUpperCase(Locale.ROOT) : name.getText();
    }

    Optional<KeyPhase> readPhase(Connection connection) throws SQLException {
        return KeyPhases.read(connection, schema, table, column);
    }

    Optional<PendingMigration> readPending(Connection connection) throws SQLException {
        return KeyPhases.readPending(connection, schema, table, column);
    }

    @Override
    public String toString() {
        return table + "." + column;
    }
}
