package dev.flakeid.jdbc.internal.dialect;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Optional;

/** MariaDB. */
final class MariaDbDialect extends MySqlFamilyDialect {
    static final Dialect INSTANCE = new MariaDbDialect();

    private MariaDbDialect() {}

    @Override
    public String productName() {
        return "MariaDB";
    }

    /** MySQL's driver calls it MySQL, and shows its real name only in the version. */
    @Override
    public boolean describes(DatabaseMetaData database) throws SQLException {
        return super.describes(database) || database.getDatabaseProductVersion().contains(productName());
    }

    @Override
    public String urlPrefix() {
        return "jdbc:mariadb:";
    }

    @Override
    public String asciiTableOptions() {
        return " ENGINE=InnoDB CHARACTER SET ascii COLLATE ascii_nopad_bin";
    }

    @Override
    public boolean hasPendingWork(Lookup lookup) throws SQLException {
        return lookup.text("SELECT NULLIF(@@in_transaction, 0)").isPresent();
    }

    /** Replication needs it to differ between servers. A container's host name would change with each restart. */
    @Override
    public Optional<String> serverIdentity(Lookup lookup) throws SQLException {
        return lookup.text("SELECT @@server_id");
    }
}
