package dev.flakeid.migrate.internal.offline;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.Progress;
import dev.flakeid.migrate.Verification;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.journal.MigrationJournal;
import dev.flakeid.migrate.internal.journal.OfflineRecord;
import dev.flakeid.migrate.internal.journal.Preparation;
import dev.flakeid.migrate.internal.journal.RunStates;
import dev.flakeid.migrate.internal.plan.MigratableDatabase;
import dev.flakeid.migrate.internal.plan.PlanData;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;
import dev.flakeid.migrate.internal.verify.Baseline;
import dev.flakeid.migrate.internal.verify.Reporter;
import dev.flakeid.migrate.internal.verify.Verifier;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The order of work in a migration with the application stopped: lock, plan, record, convert, verify. */
public final class OfflineMigration {
    private final MigratableDatabase database;
    private final Reporter reporter;
    private final Clock clock;

    public OfflineMigration(MigratableDatabase database, Reporter reporter, Clock clock) {
        this.database = database;
        this.reporter = reporter;
        this.clock = clock;
    }

    public PlanData plan(RequestData request) {
        return database.reading(() -> {
            lastRun().ifPresent(this::requireFinished);
            lastRun().ifPresent(this::requireAtRest);
            PlanDraft draft = draft(request, true);
            return PlanData.offline(draft, draft.dataChecks(clock.instant()).guards());
        });
    }

    public Optional<Verification> run(RequestData request) {
        return database.exclusively(() -> {
            Optional<MigrationStatus> last = lastRun();
            last.filter(run -> RunStates.isOnline(run.state())).ifPresent(this::requireAtRest);
            // The request may name more references than the interrupted one did, so it is planned in any case.
            Optional<Verification> resumed =
                    last.filter(run -> run.state() == State.UNFINISHED).map(run -> resume(run, request));
            Analysis first = database.reading(() -> Analysis.read(database, request));
            List<TableName> tables = first.keyColumns().tables();
            if (tables.isEmpty()) {
                // Running again must not turn a failed verification into a success.
                return resumed.or(() -> last.filter(run -> run.state() == State.VERIFICATION_FAILED)
                        .map(run -> resume(run, Map.of())));
            }
            // Forgetting the online mode must not so much as lock the tables.
            Optional<Preparation> prepared = Preparation.find(database);
            prepared.ifPresent(it -> {
                Findings findings = new Findings(request, database.advice());
                it.askToGoOffline(findings);
                Findings.requireSettled(findings.all());
            });
            database.lock(tables);
            PlanDraft draft = database.readingEveryRow(tables, () -> draft(request, false));
            Findings.requireSettled(draft.findings().all());
            OfflineRecord content = new OfflineRecord(
                    draft.steps(), ReplacementUpdates.chosenSql(draft), Baseline.record(draft, reporter));
            MigrationJournal journal = MigrationJournal.create(draft.analysis());
            prepared.ifPresent(Preparation::forget);
            MigrationStatus run = journal.start(request, content, clock.instant());
            return Optional.of(finish(journal, run, content.steps(), content.baseline()));
        });
    }

    public Optional<Verification> resume() {
        status().filter(run -> RunStates.isOnline(run.state()) && run.state() != State.FINISHED)
                .ifPresent(run -> {
                    throw RunStates.blocked(run, "There is no offline run to continue", database.advice());
                });
        return database.exclusively(() -> lastRun()
                .filter(run -> run.state() == State.UNFINISHED || run.state() == State.VERIFICATION_FAILED)
                .map(run -> resume(run, Map.of())));
    }

    public Verification verify() {
        return database.exclusively(() -> {
            MigrationStatus run = lastRun()
                    .filter(it -> it.state() != State.ABANDONED)
                    .orElseThrow(() -> RequestData.invalid(
                            "The journal has no finished run to compare with. An exported script records none"));
            requireFinished(run);
            return new Verifier(
                            database,
                            MigrationJournal.find(database)
                                    .orElseThrow()
                                    .readOffline(run)
                                    .baseline(),
                            reporter)
                    .verify();
        });
    }

    public Optional<MigrationStatus> status() {
        return database.reading(this::lastRun);
    }

    private Optional<MigrationStatus> lastRun() {
        return MigrationJournal.find(database).flatMap(MigrationJournal::lastRun);
    }

    private PlanDraft draft(RequestData request, boolean countOrphans) {
        int steps = countOrphans ? 3 : 2;
        reporter.start(Progress.Stage.PLAN, 1, steps, "Read the catalog and check the IDs");
        Analysis analysis = Analysis.read(database, request);
        PlanDraft draft = new PlanDraft(analysis);
        if (!analysis.keyColumns().tables().isEmpty()) {
            draft.examine(clock.instant());
            reporter.start(Progress.Stage.PLAN, 2, steps, "Find what depends on the keys");
            database.convert(draft);
            draft.finish();
            Preparation.find(database).ifPresent(prepared -> {
                prepared.askToGoOffline(draft.findings());
                draft.add(Step.of("Give up the online migration", prepared.unmarkAllBut(Set.of())));
            });
            draft.findings().requireReplacementsUsed();
            if (countOrphans) {
                reporter.start(Progress.Stage.PLAN, 3, steps, "Count the orphans");
                draft.dataChecks(clock.instant()).checkOrphans();
            }
        }
        return draft;
    }

    private Verification resume(MigrationStatus run, RequestData request) {
        if (!RunStates.isOf(run, request)) {
            throw RequestData.invalid("Run %d, which converts %s to %s, is unfinished. Finish it first: %s"
                    .formatted(
                            run.run(),
                            run.tables(),
                            run.route(),
                            database.advice().of(Remedy.RESUME_OFFLINE)));
        }
        return resume(run, request.replacements());
    }

    private Verification resume(MigrationStatus run, Map<String, String> replacements) {
        MigrationJournal journal = MigrationJournal.find(database).orElseThrow();
        OfflineRecord stored = journal.readOffline(run);
        OfflineRecord content = ReplacementUpdates.apply(stored, run.stepsDone(), replacements, database.syntax());
        if (!content.steps().equals(stored.steps())) {
            journal.amend(run, content);
        }
        return finish(journal, run, content.steps(), content.baseline());
    }

    private Verification finish(MigrationJournal journal, MigrationStatus run, List<Step> steps, Baseline baseline) {
        for (int i = run.stepsDone(); i < steps.size(); i++) {
            reporter.start(
                    Progress.Stage.CONVERT, i + 1, steps.size(), steps.get(i).description());
            Step step = steps.get(i);
            int done = i + 1;
            try {
                together(() -> {
                    perform(step);
                    journal.setStepsDone(run, done);
                });
            } catch (FlakeException e) {
                throw explain(e, journal, run, steps.subList(0, done));
            }
        }
        Verification verification = new Verifier(database, baseline, reporter).verify();
        journal.setState(run, verification.passed() ? State.VERIFIED : State.VERIFICATION_FAILED);
        if (!verification.passed()) {
            String outcome = database.isAtomic()
                    ? "The migration was rolled back, for it would have changed more than planned:"
                    : "The keys are converted, but more has changed than planned. Repair this or restore your backup:";
            throw new FlakeException(
                    ErrorCode.VERIFICATION_FAILED, outcome + "\n  " + String.join("\n  ", verification.problems()));
        }
        return verification;
    }

    /** A step that changes rows would damage them if it ran twice, so it commits with the journal's note of it. */
    private void together(Runnable work) {
        if (database.isAtomic()) {
            work.run();
        } else {
            database.inTransaction(true, () -> {
                work.run();
                return true;
            });
        }
    }

    /** The catalog is trusted over the journal, which may have missed the end of a step. */
    private void perform(Step step) {
        String doneIf = step.doneIf();
        if (doneIf == null || !database.sql().exists(doneIf)) {
            step.statements().forEach(database.sql()::execute);
        }
    }

    private FlakeException explain(
            FlakeException failure, MigrationJournal journal, MigrationStatus run, List<Step> tried) {
        String outcome = "The steps before it are done. Keep the application stopped, remove the cause and run again";
        if (database.isAtomic()) {
            outcome = "Everything was rolled back";
        } else if (tried.stream().noneMatch(step -> step.kind() == Step.Kind.CHANGE)) {
            try {
                journal.setState(run, State.ABANDONED);
                outcome = tried.stream()
                        .limit(tried.size() - 1L)
                        .filter(step -> step.kind() == Step.Kind.HARMLESS)
                        .map(step -> "; \"" + step.description() + "\" stays done")
                        .collect(joining("", "No table was changed", ""));
            } catch (FlakeException e) {
                failure.addSuppressed(e);
            }
        }
        return new FlakeException(
                failure.code(),
                "Step %d, \"%s\", failed. %s. %s"
                        .formatted(tried.size(), tried.get(tried.size() - 1).description(), outcome, failure.reason()),
                failure);
    }

    private void requireFinished(MigrationStatus run) {
        if (run.state() == State.UNFINISHED) {
            throw new FlakeException(
                    ErrorCode.MIGRATION_BLOCKED,
                    "Run %d has done %d of its %d steps. Finish it first: %s"
                            .formatted(
                                    run.run(),
                                    run.stepsDone(),
                                    run.steps(),
                                    database.advice().of(Remedy.RESUME_OFFLINE)));
        }
    }

    private void requireAtRest(MigrationStatus run) {
        RunStates.requireAtRest(run, database.advice());
    }
}
