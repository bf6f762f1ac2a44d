package dev.flakeid.jdbc.internal.dialect;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Optional;
import java.util.regex.Pattern;

/** MySQL. */
final class MySqlDialect extends MySqlFamilyDialect {
    static final Dialect INSTANCE = new MySqlDialect();

    private static final int OLDEST_VERSION = 8;
    private static final String IN_TRANSACTION = "25001";

    /** These speak MySQL's protocol, and show their own names only in the version. */
    private static final Pattern IMITATION =
            Pattern.compile("MariaDB|TiDB|Vitess|PlanetScale|OceanBase|TDDL|ShardingSphere", Pattern.CASE_INSENSITIVE);

    private MySqlDialect() {}

    @Override
    public String productName() {
        return "MySQL";
    }

    @Override
    public boolean describes(DatabaseMetaData database) throws SQLException {
        return super.describes(database)
                && !IMITATION.matcher(database.getDatabaseProductVersion()).find()
                && database.getDatabaseMajorVersion() >= OLDEST_VERSION;
    }

    @Override
    public String urlPrefix() {
        return "jdbc:mysql:";
    }

    /** It ignores trailing spaces, which no layout or format's name has. */
    @Override
    public String asciiTableOptions() {
        return " ENGINE=InnoDB CHARACTER SET ascii COLLATE ascii_bin";
    }

    /** No variable tells an ordinary user, but this statement, which changes nothing, is refused in a transaction. */
    @Override
    public boolean hasPendingWork(Lookup lookup) throws SQLException {
        try {
            lookup.text("SET TRANSACTION READ WRITE");
            return false;
        } catch (SQLException e) {
            if (IN_TRANSACTION.equals(e.getSQLState())) {
                return true;
            }
            throw e;
        }
    }

    @Override
    public Optional<String> serverIdentity(Lookup lookup) throws SQLException {
        return lookup.text("SELECT @@server_uuid");
    }
}
