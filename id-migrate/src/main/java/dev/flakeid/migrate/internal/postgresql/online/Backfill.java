package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Fills a table's shadow columns a range of pages at a time, which needs no index and no key. Every row written since
 * the columns were added is filled already, so the pages that the table has at the start hold all the work.
 */
public final class Backfill {
    /**
     * A crash loses a batch together with its cursor, so its rows need not stay locked until the disk has it. A
     * synchronous replica is still waited for, as the application's commits would queue behind its lag.
     */
    private static final String BATCH_SETTINGS = """
            SET LOCAL enable_seqscan = off;
            SELECT set_config('synchronous_commit', 'off', true) WHERE current_setting('synchronous_standby_names') = '';
            """;

    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(5);

    /** How far the backfill has come in one file. {@code VACUUM FULL} and {@code CLUSTER} move the rows to another. */
    public record Cursor(String file, long next, long end) {
        String text() {
            return file + " " + next + " " + end;
        }

        public static Cursor parse(String text) {
            String[] parts = text.split(" ", -1);
            return new Cursor(parts[0], Long.parseLong(parts[1]), Long.parseLong(parts[2]));
        }
    }

    private final LiveSession session;
    private final SqlRunner sql;
    private final OnlineStep step;
    private final String table;
    private final Consumer<Cursor> save;
    private final Consumer<String> report;

    Backfill(LiveSession session, OnlineStep step, Consumer<Cursor> save, Consumer<String> report) {
        this.session = session;
        this.sql = session.sql;
        this.step = step;
        this.table = step.relations().get(0);
        this.save = save;
        this.report = report;
    }

    void run(Optional<Cursor> saved) {
        Cursor whole = wholeTable();
        Cursor cursor = saved.filter(it -> it.file().equals(whole.file())).orElse(whole);
        fill(cursor);
        if (!wholeTable().file().equals(cursor.file())) {
            run(Optional.empty());
        }
    }

    private Cursor wholeTable() {
        Row row = sql.row("""
                SELECT pg_relation_filenode(t) AS file, pg_relation_size(t) / current_setting('block_size')::int AS pages
                FROM CAST(? AS regclass) t""", table);
        return new Cursor(row.text("file"), 0, row.number("pages"));
    }

    private void fill(Cursor from) {
        long rowsPerPage = sql.number("""
                SELECT CASE WHEN reltuples > 0 AND relpages > 0 THEN greatest(10, ceil(reltuples / relpages)) ELSE 200 END::bigint
                FROM pg_class WHERE oid = ?::regclass""", table);
        long pages = Math.max(1, session.limits.batchSize() / rowsPerPage);
        long started = System.nanoTime();
        long reported = started - REPORT_INTERVAL.toNanos();
        for (long page = from.next(); page < from.end(); page += pages) {
            long first = page;
            Cursor after = new Cursor(from.file(), Math.min(page + pages, from.end()), from.end());
            session.retrying(() -> session.briefly(() -> batch(first, after)));
            long now = System.nanoTime();
            if (after.next() < after.end() && now - reported >= REPORT_INTERVAL.toNanos()) {
                reported = now;
                double secondsPerPage = (now - started) / 1e9 / (after.next() - from.next());
                report.accept("%d%%, about %d s left"
                        .formatted(
                                100 * after.next() / after.end(),
                                Math.round(secondsPerPage * (after.end() - after.next()))));
            }
            LiveSession.rest(session.limits.pause());
        }
    }

    private void batch(long firstPage, Cursor after) {
        save.accept(after);
        sql.execute(BATCH_SETTINGS + String.join("; ", step.statements()) + " AND ctid >= '(" + firstPage
                + ",0)' AND ctid < '(" + after.next() + ",0)'");
    }
}
