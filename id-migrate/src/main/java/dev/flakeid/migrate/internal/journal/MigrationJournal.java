package dev.flakeid.migrate.internal.journal;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.catalog.OwnTables;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.journal.JournalCodec.Entry;
import dev.flakeid.migrate.internal.request.RequestData;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The runs of a database, each with the steps and the baseline that were stored before its first change. */
public final class MigrationJournal {

    private final Database database;
    private final String runs;
    private final String entries;

    private MigrationJournal(Database database, String schema) {
        this.database = database;
        this.runs = database.quote(schema) + "." + OwnTables.RUNS;
        this.entries = database.quote(schema) + "." + OwnTables.ENTRIES;
    }

    public static Optional<MigrationJournal> find(Database database) {
        return database.findJournal().map(schema -> new MigrationJournal(database, schema));
    }

    public static MigrationJournal create(Analysis analysis) {
        Database database = analysis.database();
        return find(database).orElseGet(() -> new MigrationJournal(database, analysis.journalSchema()).createTables());
    }

    /** The table of runs comes last, since the journal is found by it. */
    private MigrationJournal createTables() {

        database.sql().execute("""
                CREATE TABLE IF NOT EXISTS %s (
                    run int NOT NULL, entry int NOT NULL, kind varchar(32) NOT NULL, content %s NOT NULL,
                    PRIMARY KEY (run, entry)
                )%s""".formatted(entries, database.textType(), database.tableOptions()));
        database.sql().execute("""
                CREATE TABLE %s (
                    run int NOT NULL PRIMARY KEY, format_version int NOT NULL, state varchar(32) NOT NULL,
                    route varchar(16) NOT NULL, selection %s NOT NULL, steps_done int NOT NULL, steps int NOT NULL,
                    started varchar(40) NOT NULL
                )%s""".formatted(runs, database.textType(), database.tableOptions()));
        return this;
    }

    public Optional<MigrationStatus> lastRun() {
        return database.sql().rows("SELECT * FROM " + runs + " ORDER BY run DESC" + database.limit(1)).stream()
                .findFirst()
                .map(row -> {
                    long format = row.number("format_version");
                    if (format < JournalCodec.FIRST_FORMAT || format > JournalCodec.LATEST_FORMAT) {
                        throw new FlakeException(
                                ErrorCode.STORE_INCOMPATIBLE,
                                "%s is in format %d, and this release reads up to format %d. Use the release that wrote it, or a later one"
                                        .formatted(runs, format, JournalCodec.LATEST_FORMAT));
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
    public void amend(MigrationStatus run, OfflineRecord content) {
        List<List<Object>> rows = new ArrayList<>();
        JournalCodec.withEndMarker(content.entries())
                .forEach(entry -> rows.add(List.of(entry.kind(), entry.content(), run.run(), rows.size())));
        database.inTransaction(true, () -> {
            database.sql().batch("UPDATE " + entries + " SET kind = ?, content = ? WHERE run = ? AND entry = ?", rows);
            return run;
        });
    }

    /** Stores a run whole or not at all. */
    public MigrationStatus start(RequestData request, OfflineRecord content, Instant now) {
        return start(request, MigrationStatus.State.UNFINISHED, content.steps().size(), content.entries(), now);
    }

    public MigrationStatus start(
            RequestData request, MigrationStatus.State state, OnlineRecord record, Instant started) {
        int steps = RunStates.isPrepared(state) ? 0 : record.run.size();
        return start(request, state, steps, record.entries(), started);
    }

    private MigrationStatus start(
            RequestData request, MigrationStatus.State state, int steps, List<Entry> content, Instant now) {
        int run = lastRun().map(MigrationStatus::run).orElse(0) + 1;
        List<List<Object>> rows = new ArrayList<>();
        JournalCodec.withEndMarker(content)
                .forEach(entry -> rows.add(List.of(run, rows.size(), entry.kind(), entry.content())));
        return database.inTransaction(true, () -> {
            database.sql().batch("INSERT INTO " + entries + " (run, entry, kind, content) VALUES (?, ?, ?, ?)", rows);
            database.sql()
                    .update(
                            "INSERT INTO " + runs
                                    + " (run, format_version, state, route, selection, steps_done, steps, started)"
                                    + " VALUES (?, ?, ?, ?, ?, 0, ?, ?)",
                            run,
                            RunStates.isOnline(state) ? JournalCodec.LATEST_FORMAT : JournalCodec.FIRST_FORMAT,
                            state.name(),
                            request.route().name(),
                            request.selection(),
                            steps,
                            now.toString());
            return lastRun().orElseThrow();
        });
    }

    /** Entries are numbered from 0, so a gap shows a lost one. */
    private List<Entry> entries(MigrationStatus run) {
        List<Entry> found = new ArrayList<>();
        for (Row row : database.sql()
                .rows(
                        "SELECT entry, kind, content FROM " + entries + " WHERE run = ? AND entry >= 0 ORDER BY entry",
                        run.run())) {
            if (row.number("entry") != found.size()) {
                throw JournalCodec.incomplete();
            }
            found.add(new Entry(row.text("kind"), row.text("content")));
        }
        return found;
    }

    public OnlineRecord readOnline(MigrationStatus run) {
        if (database.sql().number("SELECT format_version FROM " + runs + " WHERE run = ?", run.run())
                > JournalCodec.FIRST_FORMAT) {
            return OnlineRecord.of(run.route(), JournalCodec.withoutEndMarker(entries(run)));
        }
        OnlineRecord record = OnlineRecord.of(run.route(), entries(run));
        if (!record.endsWhole()) {
            throw JournalCodec.incomplete();
        }
        return record;
    }

    public OfflineRecord readOffline(MigrationStatus run) {
        OfflineRecord content = OfflineRecord.of(run.route(), JournalCodec.withoutEndMarker(entries(run)));
        if (content.steps().size() != run.steps()) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    "%s has %d of the %d steps of run %d. Restore it from a backup"
                            .formatted(entries, content.steps().size(), run.steps(), run.run()));
        }
        return content;
    }

    public void setStepsDone(MigrationStatus run, int stepsDone) {
        database.sql().update("UPDATE " + runs + " SET steps_done = ? WHERE run = ?", stepsDone, run.run());
    }

    public void setProgress(MigrationStatus run, MigrationStatus.State state, int stepsDone, int steps) {
        database.sql()
                .update(
                        "UPDATE " + runs + " SET state = ?, steps_done = ?, steps = ? WHERE run = ?",
                        state.name(),
                        stepsDone,
                        steps,
                        run.run());
    }

    /** Keeps one note on an online run's present step, in place of any earlier one. */
    public void setBookmark(MigrationStatus run, String kind, String content) {
        database.sql()
                .update(
                        "INSERT INTO " + entries + " (run, entry, kind, content) VALUES (?, -1, ?, ?)"
                                + " ON CONFLICT (run, entry) DO UPDATE SET kind = excluded.kind, content = excluded.content",
                        run.run(),
                        kind,
                        content);
    }

    public Optional<String> bookmark(MigrationStatus run, String kind) {
        return database
                .sql()
                .texts("SELECT content FROM " + entries + " WHERE run = ? AND entry = -1 AND kind = ?", run.run(), kind)
                .stream()
                .findFirst();
    }

    public void delete(MigrationStatus run) {
        database.sql().update("DELETE FROM " + entries + " WHERE run = ?", run.run());
        database.sql().update("DELETE FROM " + runs + " WHERE run = ?", run.run());
    }

    public void setState(MigrationStatus run, MigrationStatus.State state) {
        database.sql().update("UPDATE " + runs + " SET state = ? WHERE run = ?", state.name(), run.run());
    }
}
