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
import java.time.Duration;
import java.util.Map;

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
        SqlDialect dialect = new SqlRunner(connection).call(SqlDialect::of);
        Opener opener = OPENERS.get(dialect);
        if (opener == null) {
            throw new FlakeException(ErrorCode.UNSUPPORTED_DATABASE, "Keys cannot be migrated on " + dialect);
        }
        return opener.open(connection, lockTimeout, advice);
    }
}
