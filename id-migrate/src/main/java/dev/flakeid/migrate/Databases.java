package dev.flakeid.migrate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.h2.H2Database;
import dev.flakeid.migrate.internal.mariadb.MariaDatabase;
import dev.flakeid.migrate.internal.plan.MigratableDatabase;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.request.Advice;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The databases that can be migrated. Another one needs a package of its own and an entry here. */
final class Databases {
    private interface Opener {
        MigratableDatabase open(Connection connection, Duration lockTimeout, Advice advice);
    }

    private static final Map<SqlDialect, Opener> OPENERS = Map.of(
            PgDatabase.DIALECT,
            PgDatabase::new,
            MariaDatabase.DIALECT,
            MariaDatabase::new,
            H2Database.DIALECT,
            H2Database::new);

    private Databases() {}

    static MigratableDatabase of(Connection connection, Duration lockTimeout, Advice advice) {
        Opener opener = new SqlRunner(connection).call(Databases::openerOf);
        return opener.open(connection, lockTimeout, advice);
    }

    private static Opener openerOf(Connection connection) throws SQLException {
        Optional<Opener> opener = SqlDialect.find(connection).map(OPENERS::get);
        if (opener.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "Keys can be migrated on PostgreSQL, H2 or MariaDB, but the database is "
                            + connection.getMetaData().getDatabaseProductName());
        }
        return opener.get();
    }
}
