package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.Progress;
import dev.flakeid.migrate.internal.journal.MigrationJournal;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.verify.Reporter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Performs the steps of an online run. A step and the journal's note of it commit together, wherever they can. */
final class OnlineRunner {
    private static final String CURSOR = "cursor";

    private final PgDatabase database;
    private final Reporter reporter;
    private final LiveSession session;
    private Progress current = new Progress(Progress.Stage.PLAN, 1, 1, "Start", Duration.ZERO);

    OnlineRunner(PgDatabase database, Reporter reporter, OnlineLimits limits) {
        this.database = database;
        this.reporter = reporter;
        this.session = new LiveSession(database, limits, this::report);
    }

    LiveSession session() {
        return session;
    }

    /** What a list of steps tells the journal and asks of the verifier. */
    interface StepListener {
        /** Is called in the step's transaction, with the number of steps that are done once it commits. */
        void done(int steps, OnlineStep step);

        /** Is called before each attempt to swap, with no lock held. */
        default void beforeSwap() {}
    }

    void perform(List<OnlineStep> steps, int from, StepListener listener) {
        for (int i = from; i < steps.size(); i++) {
            OnlineStep step = steps.get(i);
            int number = i + 1;
            current = new Progress(step.stage(), number, steps.size(), step.description(), Duration.ZERO);
            reporter.start(current.stage(), number, steps.size(), step.description());
            try {
                perform(step, listener, () -> listener.done(number, step));
            } catch (FlakeException e) {
                throw new FlakeException(
                        e.code(),
                        "Step %d, \"%s\", failed. The application can go on, and the same command continues from here. %s"
                                .formatted(number, step.description(), e.reason()),
                        e);
            }
        }
    }

    private void perform(OnlineStep step, StepListener listener, Runnable done) {
        Runnable whole = () -> {
            executeTogether(step.statements());
            done.run();
        };
        switch (step.kind()) {
            case EXCLUSIVE -> session.retrying(() -> session.locking(step, whole));
            case SWAP ->
                session.retrying(() -> {
                    listener.beforeSwap();
                    session.locking(step, whole);
                });
            case BACKGROUND -> session.retrying(() -> session.transaction(whole));
            case INDEX -> {
                session.retrying(() -> buildIndex(step));
                session.transaction(done);
            }
            case BACKFILL -> {
                backfill(step);
                session.transaction(done);
            }
            case OUTWAIT -> {
                session.outwaitSnapshots();
                session.transaction(done);
            }
        }
    }

    /** One round trip for all keeps the locks short on a distant server. A user's SQL may end in a comment. */
    private void executeTogether(List<String> statements) {
        int start = 0;
        for (int end = 1; end <= statements.size(); end++) {
            // The driver takes all that follows BEGIN ATOMIC for one statement.
            if (end == statements.size()
                    || statements.get(end - 1).toLowerCase(Locale.ROOT).contains("atomic")) {
                database.sql().execute(String.join("\n;\n", statements.subList(start, end)));
                start = end;
            }
        }
    }

    /** An interrupted build leaves an index of the right name that is not valid. */
    private void buildIndex(OnlineStep step) {
        String index = step.relations().get(0);
        if (!database.sql().exists("SELECT 1 FROM pg_index WHERE indexrelid = to_regclass(?) AND indisvalid", index)) {
            database.sql().execute("DROP INDEX CONCURRENTLY IF EXISTS " + index);
            step.statements().forEach(database.sql()::execute);
        }
    }

    private void backfill(OnlineStep step) {
        MigrationJournal journal = MigrationJournal.find(database).orElseThrow();
        MigrationStatus run = journal.lastRun().orElseThrow();
        new Backfill(session, step, cursor -> journal.setBookmark(run, CURSOR, cursor.text()), this::report)
                .run(journal.bookmark(run, CURSOR).map(Backfill.Cursor::parse));
    }

    private void report(String detail) {
        reporter.start(current.stage(), current.step(), current.steps(), current.description() + ": " + detail);
    }
}
