package dev.flakeid.migrate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The runs of a database, each with the steps and the baseline that were stored before its first change. */
final class Journal {
    static final String RUNS = "flake_migration";
    private static final String ENTRIES = "flake_migration_entry";
    private static final int FORMAT_VERSION = 1;

    private final Backend backend;
    private final String runs;
    private final String entries;

    private Journal(Backend backend, String schema) {
        this.backend = backend;
        this.runs = backend.quote(schema) + "." + RUNS;
        this.entries = backend.quote(schema) + "." + ENTRIES;
    }

    static Optional<Journal> find(Backend backend) {
        return backend.findJournal().map(schema -> new Journal(backend, schema));
    }

    static Journal create(Analysis analysis) {
        Backend backend = analysis.backend;
        return find(backend).orElseGet(() -> new Journal(backend, backend.journalSchema(analysis)).createTables());
    }

    /** The table of runs comes last, since the journal is found by it. */
    private Journal createTables() {
        String engine = backend.dialect == SqlDialect.MARIADB ? " ENGINE=InnoDB" : "";
        backend.sql.execute("""
                CREATE TABLE IF NOT EXISTS %s (
                    run int NOT NULL, entry int NOT NULL, kind varchar(32) NOT NULL, content %s NOT NULL,
                    PRIMARY KEY (run, entry)
                )%s""".formatted(entries, backend.textType(), engine));
        backend.sql.execute("""
                CREATE TABLE %s (
                    run int NOT NULL PRIMARY KEY, format_version int NOT NULL, state varchar(32) NOT NULL,
                    route varchar(16) NOT NULL, selection %s NOT NULL, steps_done int NOT NULL, steps int NOT NULL,
                    started varchar(40) NOT NULL
                )%s""".formatted(runs, backend.textType(), engine));
        return this;
    }

    Optional<MigrationStatus> lastRun() {
        return backend.sql.rows("SELECT * FROM " + runs + " ORDER BY run DESC" + backend.limit(1)).stream()
                .findFirst()
                .map(row -> {
                    if (row.number("format_version") != FORMAT_VERSION) {
                        throw new FlakeException(
                                ErrorCode.STORE_INCOMPATIBLE,
                                "%s is in format %d, and this release reads format %d. Use the release that wrote it, or a later one"
                                        .formatted(runs, row.number("format_version"), FORMAT_VERSION));
                    }
                    return new MigrationStatus(
                            (int) row.number("run"),
                            MigrationStatus.State.valueOf(row.text("state")),
                            Route.valueOf(row.text("route")),
                            row.text("selection"),
                            (int) row.number("steps_done"),
                            (int) row.number("steps"),
                            Instant.parse(row.text("started")));
                });
    }

    /** Writes a run's entries again, with the same number of steps. */
    void amend(MigrationStatus run, JournalContent content) {
        List<List<Object>> rows = new ArrayList<>();
        content.entries().forEach(entry -> rows.add(List.of(entry.kind(), entry.content(), run.run(), rows.size())));
        backend.inTransaction(true, () -> {
            backend.sql.batch("UPDATE " + entries + " SET kind = ?, content = ? WHERE run = ? AND entry = ?", rows);
            return run;
        });
    }

    /** Stores a run whole or not at all. */
    MigrationStatus start(MigrationRequest request, JournalContent content, Instant now) {
        return start(request, MigrationStatus.State.UNFINISHED, content.steps().size(), content.entries(), now);
    }

    MigrationStatus start(
            MigrationRequest request,
            MigrationStatus.State state,
            int steps,
            List<JournalContent.Entry> content,
            Instant now) {
        int run = lastRun().map(MigrationStatus::run).orElse(0) + 1;
        List<List<Object>> rows = new ArrayList<>();
        content.forEach(entry -> rows.add(List.of(run, rows.size(), entry.kind(), entry.content())));
        return backend.inTransaction(true, () -> {
            backend.sql.batch("INSERT INTO " + entries + " (run, entry, kind, content) VALUES (?, ?, ?, ?)", rows);
            backend.sql.update(
                    "INSERT INTO " + runs
                            + " (run, format_version, state, route, selection, steps_done, steps, started)"
                            + " VALUES (?, ?, ?, ?, ?, 0, ?, ?)",
                    run,
                    FORMAT_VERSION,
                    state.name(),
                    request.route.name(),
                    request.selection(),
                    steps,
                    now.toString());
            return lastRun().orElseThrow();
        });
    }

    List<JournalContent.Entry> entries(MigrationStatus run) {
        return backend
                .sql
                .rows(
                        "SELECT kind, content FROM " + entries + " WHERE run = ? AND entry >= 0 ORDER BY entry",
                        run.run())
                .stream()
                .map(row -> new JournalContent.Entry(row.text("kind"), row.text("content")))
                .toList();
    }

    JournalContent read(MigrationStatus run) {
        JournalContent content = JournalContent.of(run.route(), entries(run));
        if (content.steps().size() != run.steps()) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    "%s has %d of the %d steps of run %d. Restore it from a backup"
                            .formatted(entries, content.steps().size(), run.steps(), run.run()));
        }
        return content;
    }

    void setStepsDone(MigrationStatus run, int stepsDone) {
        backend.sql.update("UPDATE " + runs + " SET steps_done = ? WHERE run = ?", stepsDone, run.run());
    }

    void setProgress(MigrationStatus run, MigrationStatus.State state, int stepsDone, int steps) {
        backend.sql.update(
                "UPDATE " + runs + " SET state = ?, steps_done = ?, steps = ? WHERE run = ?",
                state.name(),
                stepsDone,
                steps,
                run.run());
    }

    /** Keeps one note on an online run's present step, in place of any earlier one. */
    void setBookmark(MigrationStatus run, String kind, String content) {
        backend.sql.update(
                "INSERT INTO " + entries + " (run, entry, kind, content) VALUES (?, -1, ?, ?)"
                        + " ON CONFLICT (run, entry) DO UPDATE SET kind = excluded.kind, content = excluded.content",
                run.run(),
                kind,
                content);
    }

    Optional<String> bookmark(MigrationStatus run, String kind) {
        return backend
                .sql
                .texts("SELECT content FROM " + entries + " WHERE run = ? AND entry = -1 AND kind = ?", run.run(), kind)
                .stream()
                .findFirst();
    }

    void delete(MigrationStatus run) {
        backend.sql.update("DELETE FROM " + entries + " WHERE run = ?", run.run());
        backend.sql.update("DELETE FROM " + runs + " WHERE run = ?", run.run());
    }

    void setState(MigrationStatus run, MigrationStatus.State state) {
        backend.sql.update("UPDATE " + runs + " SET state = ? WHERE run = ?", state.name(), run.run());
    }
}
