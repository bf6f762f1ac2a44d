package dev.flakeid.jdbc.internal.postgresql;

import static dev.flakeid.jdbc.internal.postgresql.PgFormat.literal;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.raise;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.when;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.settings.WorkerRange;
import dev.flakeid.jdbc.internal.dialect.Dialect;
import dev.flakeid.jdbc.internal.dialect.PostgresqlDialect;
import dev.flakeid.jdbc.internal.lease.LeaseTableName;
import java.util.List;
import java.util.OptionalLong;

/** The one statement that reserves a worker for good and creates the generator with it, so that both happen or neither. */
final class PgReservation {
    static final String SEQUENCE_SUFFIX = "position";

    private static final Dialect DIALECT = PostgresqlDialect.INSTANCE;

    private static final long MULTICAST_BIT = 1L << 40;

    private final PgFormat format;
    private final LeaseTableName table;
    private final String leases;
    private final String name;

    PgReservation(PgFormat format, LeaseTableName table) {
        this.format = format;
        this.table = table;
        this.leases = table.sql(DIALECT);
        this.name = format.source.name();
    }

    static void requireWorker(PgFormat format, long worker) {
        if (lastWorker(format) == 0) {
            throw format.unsupported("has no worker");
        }
        if (worker < 0 || worker > lastWorker(format)) {
            throw new FlakeException(
                    ErrorCode.WORKER_OUT_OF_RANGE,
                    "The SQL generator's worker is " + worker + ", but those of '" + format.source.name() + "' are 0-"
                            + lastWorker(format));
        }
    }

    /**
     * The body is a template for SQL's {@code format}. Its arguments are the sequence, the lease table, the worker, the
     * first tick above the worker's earlier holders, and the owner token.
     */
    String statement(OptionalLong worker, String header, String body) {
        String home = format.schema.map(PgFormat::literal).orElse("current_schema()");
        String declarations = """
                signature CONSTANT text := %s;
                counter CONSTANT text := format('%%I.%%I', %s, %s);
                token CONSTANT text := 'sql:' || md5(counter);
                highest CONSTANT bigint := %s;
                now_ms bigint;
                chosen bigint;
                inherited bigint;""".formatted(
                literal(format.layout.signature()), home, literal(format.localName(SEQUENCE_SUFFIX)), highest(worker));
        String create = """
                EXECUTE %s || quote_literal(format(%s,
                    counter, (pg_identify_object('pg_class'::regclass, %s::regclass, 0)).identity, chosen,
                    greatest(0, %s + 1), token));
                """.formatted(
                        literal(header),
                        PgFormat.dollarQuoted("generator", body),
                        literal(leases),
                        PgTime.tickAt(format, "inherited * 1000.0"));
        return "DO "
                + PgFormat.dollarQuoted(
                        "flake", PgFormat.block(declarations, createTables() + register() + reserve(worker) + create));
    }

    private String createTables() {
        List<String> create = table.createSql(DIALECT);
        return unlessPresent(table, create.get(0)) + unlessPresent(table.formats(), create.get(1));
    }

    /** IF NOT EXISTS alone would hide a table further along the search path behind a new one. */
    private static String unlessPresent(LeaseTableName part, String create) {
        return when(
                "to_regclass(" + literal(part.sql(DIALECT)) + ") IS NULL",
                create.indent(2).strip() + ";");
    }

    private String register() {
        String formats = table.formats().sql(DIALECT);
        String row = "SELECT FROM " + formats + " WHERE format_name = " + literal(name) + " AND ";
        String laterLeases = "SELECT FROM " + leases + " WHERE layout = signature AND ";
        String later = "format_version <> " + LeaseTableName.FORMAT_VERSION;
        return "INSERT INTO %s (format_name, format_version, layout)\n    VALUES (%s, %s, signature) ON CONFLICT DO NOTHING;\n"
                        .formatted(formats, literal(name), LeaseTableName.FORMAT_VERSION)
                + when(
                        "EXISTS (" + row + later + ")\n    OR EXISTS (" + laterLeases + later + ")",
                        refuse(
                                ErrorCode.STORE_INCOMPATIBLE,
                                "The lease table has rows of a later release of Flake ID. Print this script with that"))
                + when(
                        "EXISTS (" + row + "layout <> signature)",
                        refuse(
                                ErrorCode.LAYOUT_CHANGED,
                                "The lease table knows '" + name + "' under another layout or epoch. Print this script"
                                        + " with the application's settings"));
    }

    /** A number counts as free only once its bound has passed, so that the generator need not wait. */
    private String reserve(OptionalLong worker) {
        String none = worker.isPresent()
                ? refuse(
                        ErrorCode.WORKER_IN_USE,
                        "Worker " + worker.getAsLong() + " of '" + name + "' is in use. Choose another")
                : refuse(ErrorCode.WORKERS_EXHAUSTED, "Every worker of '" + name + "' is in use");
        String loop = """
                LOOP
                  SELECT worker, inherited_ms INTO chosen, inherited FROM %1$s
                      WHERE layout = signature AND owner_token = token;
                  EXIT WHEN FOUND;
                  now_ms := extract(epoch FROM clock_timestamp()) * 1000;
                  SELECT max(candidate) INTO chosen
                      FROM (SELECT highest UNION SELECT worker - 1 FROM %1$s WHERE layout = signature) c (candidate)
                      WHERE candidate BETWEEN %2$s AND highest AND candidate NOT IN (
                          SELECT worker FROM %1$s WHERE layout = signature AND greatest(expires_ms, bound_ms) >= now_ms);
                  IF chosen IS NULL THEN
                    %3$s
                  END IF;
                  INSERT INTO %1$s AS held
                      (layout, worker, format_version, revision, owner_token, expires_ms, bound_ms, inherited_ms)
                      VALUES (signature, chosen, %4$s, 1, token, %5$s, %5$s, 0)
                      ON CONFLICT (layout, worker) DO UPDATE SET revision = held.revision + 1, owner_token = token,
                          expires_ms = excluded.expires_ms, bound_ms = excluded.bound_ms, inherited_ms = held.bound_ms
                      WHERE greatest(held.expires_ms, held.bound_ms) < now_ms;
                END LOOP;
                """.formatted(
                leases, worker.isPresent() ? "highest" : "0", none, LeaseTableName.FORMAT_VERSION, Long.MAX_VALUE);
        return loop
                + when(
                        worker.isPresent() ? "chosen <> highest" : "",
                        refuse(
                                ErrorCode.WORKER_IN_USE,
                                "The generator of '" + name + "' already has another worker, and keeps it. Name none"));
    }

    /** Where the application's workers are random, so is this one: two databases then differ as two processes do. */
    private String highest(OptionalLong worker) {
        if (worker.isPresent() || format.source.needsWorker()) {
            return Long.toString(worker.orElse(lastWorker(format)));
        }
        String random = PgColumn.BYTEA.toBits("sha256(uuid_send(gen_random_uuid()))", 64) + "::bigint";
        // The node of a time-based UUID says that it is no MAC address, and Ruby's gem keeps its top bit clear.
        return format.layout.bitsOf(Kind.CLOCK_SEQUENCE) > 0
                ? "(" + random + " & " + (lastWorker(format) >> 1) + ") | " + MULTICAST_BIT
                : random + " & " + lastWorker(format);
    }

    private static long lastWorker(PgFormat format) {
        int bits = Math.min(Long.SIZE - 1, format.layout.bitsOf(Kind.WORKER));
        return Math.min(WorkerRange.ALL.last(), (1L << bits) - 1);
    }

    private static String refuse(ErrorCode code, String message) {
        return raise(code, "object_not_in_prerequisite_state", literal(message));
    }
}
