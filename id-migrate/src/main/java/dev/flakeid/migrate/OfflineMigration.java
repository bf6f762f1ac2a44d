package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.MigrationStatus.State;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The order of work in a migration with the application stopped: lock, plan, record, convert, verify. */
final class OfflineMigration {
    private final Backend backend;
    private final Reporter reporter;
    private final Clock clock;

    OfflineMigration(Backend backend, Reporter reporter, Clock clock) {
        this.backend = backend;
        this.reporter = reporter;
        this.clock = clock;
    }

    Plan plan(MigrationRequest request) {
        return backend.reading(() -> {
            lastRun().ifPresent(OfflineMigration::requireFinished);
            lastRun().ifPresent(MigrationStatus::requireAtRest);
            return plan(request, true);
        });
    }

    Optional<Verification> run(MigrationRequest request) {
        return backend.exclusively(() -> {
            Optional<MigrationStatus> last = lastRun();
            last.filter(run -> run.state().isOnline()).ifPresent(MigrationStatus::requireAtRest);
            // The request may name more references than the interrupted one did, so it is planned in any case.
            Optional<Verification> resumed =
                    last.filter(run -> run.state() == State.UNFINISHED).map(run -> resume(run, request));
            Analysis first = backend.reading(() -> new Analysis(backend, request));
            List<TableName> tables = first.family.tables();
            if (tables.isEmpty()) {
                // Running again must not turn a failed verification into a success.
                return resumed.or(() -> last.filter(run -> run.state() == State.VERIFICATION_FAILED)
                        .map(run -> resume(run, Map.of())));
            }
            // A forgotten --online must not so much as lock the tables.
            Optional<Preparation> prepared = Preparation.find(backend);
            prepared.ifPresent(it -> {
                it.askToGoOffline(first);
                new Plan(first, new Conversion(first), List.of()).requireReady();
            });
            backend.lock(tables);
            Plan plan = backend.readingEveryRow(tables, () -> plan(request, false));
            plan.requireReady();
            JournalContent content = new JournalContent(
                    plan.conversion.steps(), Amendments.chosenSql(plan.analysis), Baseline.record(plan, reporter));
            Journal journal = Journal.create(plan.analysis);
            prepared.ifPresent(Preparation::forget);
            MigrationStatus run = journal.start(request, content, clock.instant());
            return Optional.of(finish(journal, run, content.steps(), content.baseline()));
        });
    }

    Optional<Verification> resume() {
        status().filter(run -> run.state().isOnline() && run.state() != State.FINISHED)
                .ifPresent(run -> {
                    throw run.blocked("There is no offline run to continue");
                });
        return backend.exclusively(() -> lastRun()
                .filter(run -> run.state() == State.UNFINISHED || run.state() == State.VERIFICATION_FAILED)
                .map(run -> resume(run, Map.of())));
    }

    Verification verify() {
        return backend.exclusively(() -> {
            MigrationStatus run = lastRun()
                    .filter(it -> it.state() != State.ABANDONED)
                    .orElseThrow(() -> MigrationRequest.invalid(
                            "The journal has no finished run to compare with. An exported script records none"));
            requireFinished(run);
            return new Verifier(
                            backend,
                            Journal.find(backend).orElseThrow().read(run).baseline(),
                            reporter)
                    .verify();
        });
    }

    Optional<MigrationStatus> status() {
        return backend.reading(this::lastRun);
    }

    private Optional<MigrationStatus> lastRun() {
        return Journal.find(backend).flatMap(Journal::lastRun);
    }

    private Plan plan(MigrationRequest request, boolean countOrphans) {
        int steps = countOrphans ? 3 : 2;
        reporter.start(Progress.Stage.PLAN, 1, steps, "Read the catalog and check the IDs");
        Analysis analysis = new Analysis(backend, request);
        Conversion conversion = new Conversion(analysis);
        if (!analysis.family.tables().isEmpty()) {
            analysis.examine(clock.instant());
            reporter.start(Progress.Stage.PLAN, 2, steps, "Find what depends on the keys");
            backend.convert(analysis, conversion);
            conversion.finish();
            Preparation.find(backend).ifPresent(prepared -> {
                prepared.askToGoOffline(analysis);
                conversion.add(Step.of("Give up the online migration", prepared.unmarkAllBut(Set.of())));
            });
            analysis.findings.requireReplacementsUsed();
            if (countOrphans) {
                reporter.start(Progress.Stage.PLAN, 3, steps, "Count the orphans");
                analysis.dataChecks(clock.instant()).checkOrphans();
            }
        }
        return new Plan(
                analysis, conversion, analysis.dataChecks(clock.instant()).guards());
    }

    private Verification resume(MigrationStatus run, MigrationRequest request) {
        if (!run.isOf(request)) {
            throw MigrationRequest.invalid(
                    "Run %d, which converts %s to %s, is unfinished. Finish it first: flake migrate run, with no tables"
                            .formatted(run.run(), run.tables(), run.route()));
        }
        return resume(run, request.replacements);
    }

    private Verification resume(MigrationStatus run, Map<String, String> replacements) {
        Journal journal = Journal.find(backend).orElseThrow();
        JournalContent stored = journal.read(run);
        JournalContent content = Amendments.apply(stored, run.stepsDone(), replacements, backend.dialect);
        if (!content.steps().equals(stored.steps())) {
            journal.amend(run, content);
        }
        return finish(journal, run, content.steps(), content.baseline());
    }

    private Verification finish(Journal journal, MigrationStatus run, List<Step> steps, Baseline baseline) {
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
        Verification verification = new Verifier(backend, baseline, reporter).verify();
        journal.setState(run, verification.passed() ? State.VERIFIED : State.VERIFICATION_FAILED);
        if (!verification.passed()) {
            String outcome = backend.isAtomic()
                    ? "The migration was rolled back, for it would have changed more than planned:"
                    : "The keys are converted, but more has changed than planned. Repair this or restore your backup:";
            throw new FlakeException(
                    ErrorCode.VERIFICATION_FAILED, outcome + "\n  " + String.join("\n  ", verification.problems()));
        }
        return verification;
    }

    /** A step that changes rows would damage them if it ran twice, so it commits with the journal's note of it. */
    private void together(Runnable work) {
        if (backend.isAtomic()) {
            work.run();
        } else {
            backend.inTransaction(true, () -> {
                work.run();
                return true;
            });
        }
    }

    /** The catalog is trusted over the journal, which may have missed the end of a step. */
    private void perform(Step step) {
        String doneIf = step.doneIf();
        if (doneIf == null || !backend.sql.exists(doneIf)) {
            step.statements().forEach(backend.sql::execute);
        }
    }

    private FlakeException explain(FlakeException failure, Journal journal, MigrationStatus run, List<Step> tried) {
        String outcome = "The steps before it are done. Keep the application stopped, remove the cause and run again";
        if (backend.isAtomic()) {
            outcome = "Everything was rolled back";
        } else if (tried.stream().allMatch(Step::harmless)) {
            try {
                journal.setState(run, State.ABANDONED);
                outcome = tried.stream()
                        .limit(tried.size() - 1L)
                        .filter(step -> !step.isTrial())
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

    private static void requireFinished(MigrationStatus run) {
        if (run.state() == State.UNFINISHED) {
            throw new FlakeException(
                    ErrorCode.MIGRATION_BLOCKED,
                    "Run %d has done %d of its %d steps. Finish it first: flake migrate run"
                            .formatted(run.run(), run.stepsDone(), run.steps()));
        }
    }
}
