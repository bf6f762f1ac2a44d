package dev.flakeid.migrate.internal.plan;

import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.sqltext.SqlSyntax;
import java.time.Duration;

/** A database that can also plan its offline conversion. Each database's package has one subclass. */
public abstract class MigratableDatabase extends Database {
    protected MigratableDatabase(SqlDialect dialect, SqlSyntax syntax, SqlRunner sql, Duration lockTimeout) {
        super(dialect, syntax, sql, lockTimeout);
    }

    /** Adds the offline steps, and the findings that only this database has. */
    public abstract void convert(PlanDraft draft);
}
