package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;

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
    private final PgFormat format;
    private final LeaseTable leaseTable;
    private final OptionalLong worker;

    private PostgresqlFunctions(PgFormat format, LeaseTable leaseTable, OptionalLong worker) {
        this.format = format;
        this.leaseTable = leaseTable;
        this.worker = worker;
    }

    /**
     * Returns the functions of a format, for the current schema and the default lease table. Pass the format
     * {@linkplain dev.flakeid.Flakes#format(String) as the settings adjust it}.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} for Nanoid, CUID2 and ClusterId
     */
    public static PostgresqlFunctions of(IdFormat<?> format) {
        return new PostgresqlFunctions(
                new PgFormat(format, Optional.empty()), LeaseTable.DEFAULT, OptionalLong.empty());
    }

    /** Returns a copy whose functions are created in this schema, named as the catalog spells it. */
    public PostgresqlFunctions inSchema(String schema) {
        return new PostgresqlFunctions(new PgFormat(format.source, Optional.of(schema)), leaseTable, worker);
    }

    /** Returns a copy that reserves its worker in this table. Without a schema, the script's search path finds it. */
    public PostgresqlFunctions withLeaseTable(LeaseTable table) {
        return new PostgresqlFunctions(format, table, worker);
    }

    /** Returns a copy that reserves this worker, in the place of the highest free one. */
    public PostgresqlFunctions withWorker(long number) {
        PgReservation.requireWorker(format, number);
        return new PostgresqlFunctions(format, leaseTable, OptionalLong.of(number));
    }

    String columnType() {
        return format.column.sqlType();
    }

    /** There is none where SQL could not keep the IDs unique. */
    boolean hasGenerator() {
        return new PgGenerator(format).obstacle().isEmpty();
    }

    /**
     * Returns the generator's quoted name, with the schema if one was given. It takes no arguments.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT}, and the reason, if there is none
     */
    public String generatorName() {
        Optional<String> obstacle = new PgGenerator(format).obstacle();
        if (obstacle.isPresent()) {
            throw format.unsupported("has no SQL generator: " + obstacle.get());
        }
        return format.name(PgGenerator.SUFFIX);
    }

    /** Returns the statements, without final semicolons. They can run inside one transaction. */
    public List<String> statements() {
        List<String> statements = new ArrayList<>();
        if (format.source.hasTime()) {
            statements.add(PgTime.timeFunction(format));
        }
        if (format.source.isTimeOrdered()) {
            statements.add(PgTime.lowestFunction(format));
        }
        statements.addAll(new PgText(format, format.source).functions("text"));
        statements.addAll(new PgText(format, format.source.forTextColumn()).functions("column_text"));
        if (hasGenerator()) {
            statements.addAll(new PgGenerator(format).statements(leaseTable, worker));
        }
        return List.copyOf(statements);
    }

    /** Returns the statements as a script for {@code psql}, Flyway or one JDBC call. */
    public String script() {
        String header =
                "-- Flake ID: functions for '" + format.source.name() + "' (" + format.layout.signature() + ")\n"
                        + new PgGenerator(format)
                                .obstacle()
                                .map(reason -> "-- There is no generator: " + reason.replace('\n', ' ') + "\n")
                                .orElse("");
        return statements().stream().collect(Collectors.joining(";\n\n", header + "\n", ";\n"));
    }
}
