package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.jdbc.internal.postgresql.PgScript;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The SQL functions of one format, for PostgreSQL 14 and later. They need no extension and no superuser. Immutable.
 *
 * <pre>{@code
 * PostgresqlFunctions functions = PostgresqlFunctions.of(Formats.SNOWFLAKE);
 * statement.execute(functions.script());
 * statement.execute("ALTER TABLE post ALTER id SET DEFAULT " + functions.generatorName() + "()");
 * }</pre>
 *
 * <p>Each is named after the format, as in {@code snowflake_time}, {@code snowflake_lowest}, {@code snowflake_to_text},
 * {@code snowflake_from_text} and {@code snowflake_next_id}. The script can be run again. Where the format has a worker,
 * it reserves one for good in the {@link LeaseTable}, which must be the one that the application uses.
 */
public final class PostgresqlFunctions {
    private final PgScript functions;
    private final LeaseTable leaseTable;
    private final OptionalLong worker;

    private PostgresqlFunctions(PgScript functions, LeaseTable leaseTable, OptionalLong worker) {
        this.functions = functions;
        this.leaseTable = leaseTable;
        this.worker = worker;
    }

    /**
     * Returns the functions of a format, for the current schema and the default lease table. Pass the format
     * {@linkplain dev.flakeid.Flakes#format(String) as the settings adjust it}.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} for Nanoid, CUID2 and ClusterId, and for a
     *     format whose name is longer than 46 characters
     */
    public static PostgresqlFunctions of(IdFormat<?> format) {
        return new PostgresqlFunctions(
                new PgScript(format, Optional.empty()), LeaseTable.DEFAULT, OptionalLong.empty());
    }

    /** Returns a copy whose functions are created in this schema, named as the catalog spells it. */
    public PostgresqlFunctions inSchema(String schema) {
        return new PostgresqlFunctions(functions.inSchema(schema), leaseTable, worker);
    }

    /** Returns a copy that reserves its worker in this table. Without a schema, the script's search path finds it. */
    public PostgresqlFunctions withLeaseTable(LeaseTable table) {
        return new PostgresqlFunctions(functions, table, worker);
    }

    /**
     * Returns a copy that reserves this worker, in the place of the highest free one.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format has no worker, or with
     *     {@link ErrorCode#WORKER_OUT_OF_RANGE} if the number does not fit it
     */
    public PostgresqlFunctions withWorker(long number) {
        functions.requireWorker(number);
        return new PostgresqlFunctions(functions, leaseTable, OptionalLong.of(number));
    }

    /**
     * Returns the generator's quoted name, with the schema if one was given. It takes no arguments.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT}, and the reason, if there is none
     */
    public String generatorName() {
        return functions.generatorName();
    }

    /** Returns the statements, without final semicolons. They can run inside one transaction. */
    public List<String> statements() {
        return functions.statements(leaseTable.name(), worker);
    }

    /** Returns the statements as a script for {@code psql}, Flyway or one JDBC call. */
    public String script() {
        return functions.script(leaseTable.name(), worker);
    }
}
