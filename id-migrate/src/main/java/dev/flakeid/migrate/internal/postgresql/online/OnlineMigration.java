package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.Progress;
import dev.flakeid.migrate.Verification;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DataChecks;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.journal.MigrationJournal;
import dev.flakeid.migrate.internal.journal.OnlineRecord;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import dev.flakeid.migrate.internal.journal.OnlineStep.Kind;
import dev.flakeid.migrate.internal.journal.Preparation;
import dev.flakeid.migrate.internal.journal.RunStates;
import dev.flakeid.migrate.internal.plan.PlanData;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;
import dev.flakeid.migrate.internal.verify.Reporter;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The states of an online migration, and what leads from each to the next. Every command can be repeated. */
public final class OnlineMigration {
    private static final String ENABLED_AT = "enabled";

    private final PgDatabase database;
    private final Reporter reporter;
    private final Clock clock;
    private final OnlineRunner runner;
    private final LiveSession session;

    public OnlineMigration(Database database, Reporter reporter, Clock clock, OnlineLimits limits) {
        this.database = LiveSession.requireSupported(database);
        this.reporter = reporter;
        this.clock = clock;
        this.runner = new OnlineRunner(this.database, reporter, limits);
        this.session = runner.session();
    }

    private record Planned(PlanData plan, OnlinePlanner steps) {}

    public PlanData plan(RequestData request) {
        lastRun().ifPresent(this::requireAtRest);
        return plan(request, true).plan();
    }

    private Planned plan(RequestData request, boolean countOrphans) {
        return database.reading(() -> {
            reporter.start(Progress.Stage.PLAN, 1, 1, "Read the catalog and check the IDs");
            Analysis analysis = Analysis.read(database, request);
            PlanDraft draft = new PlanDraft(analysis);
            OnlinePlanner planner = new OnlinePlanner(database, draft);
            if (!analysis.keyColumns().tables().isEmpty()) {
                draft.examine(clock.instant());
                Preparation.find(database).ifPresent(earlier -> earlier.askUnlessCovered(analysis, draft.findings()));
                planner.plan();
                draft.findings().requireReplacementsUsed();
                DataChecks checks = draft.dataChecks(clock.instant());
                analysis.keyColumns()
                        .keys()
                        .forEach(key -> checks.ceilingOf(key).ifPresent(it -> planner.record.ceilings.put(key, it)));
                if (countOrphans) {
                    checks.checkOrphans();
                }
            }
            return new Planned(PlanData.online(draft), planner);
        });
    }

    public boolean prepare(RequestData request) {
        return session.exclusively(() -> {
            Optional<MigrationStatus> last = lastRun();
            if (last.filter(run -> RunStates.isUnderWay(run.state()) && RunStates.isOf(run, request))
                    .isPresent()) {
                requireNothingNew(request, last.get());
                return true;
            }
            last.ifPresent(this::requireAtRest);
            return prepare(plan(request, true));
        });
    }

    private boolean prepare(Planned planned) {
        if (planned.plan().isEmpty()) {
            return false;
        }
        planned.plan().requireReady();
        OnlineRecord record = planned.steps().record;
        List<OnlineStep> steps = planned.steps().prepare;
        runner.perform(steps, 0, (done, step) -> {
            if (done == steps.size()) {
                MigrationJournal journal =
                        MigrationJournal.create(planned.plan().analysis());
                Optional<Preparation> earlier = Preparation.find(database);
                earlier.ifPresent(it -> it.unmarkAllBut(record.members).forEach(database.sql()::execute));
                earlier.ifPresent(Preparation::forget);
                Instant started = earlier.map(Preparation::run)
                        .filter(run -> RunStates.isOf(run, record.request))
                        .map(MigrationStatus::started)
                        .orElseGet(clock::instant);
                journal.start(record.request, State.PREPARED, record, started);
            }
        });
        return true;
    }

    /** Starts or continues a run: that of the journal, where there is no request. */
    public Optional<Verification> run(@Nullable RequestData request) {
        return session.exclusively(() -> {
            Optional<MigrationStatus> last = lastRun();
            Optional<MigrationStatus> same = last.filter(run -> request == null || RunStates.isOf(run, request));
            if (request != null) {
                same.filter(run -> RunStates.isUnderWay(run.state())).ifPresent(run -> requireNothingNew(request, run));
            }
            if (same.filter(run -> run.state() == State.COPYING || run.state() == State.SWAPPED)
                    .isPresent()) {
                return Optional.of(advance(same.get()));
            } else if (same.filter(run -> run.state() == State.ENABLED).isPresent()) {
                return Optional.of(verify());
            }
            last.ifPresent(this::requireAtRest);
            Optional<OnlineRecord> prepared =
                    same.filter(run -> RunStates.isPrepared(run.state())).map(this::read);
            if (request == null && prepared.isEmpty()) {
                return Optional.empty();
            }
            RequestData whole = request == null
                    ? prepared.orElseThrow().request
                    : prepared.map(it -> request.withDecisionsOf(it.request)).orElse(request);
            return start(whole, prepared, request == null);
        });
    }

    /** A run that has begun follows its stored steps, and must not seem to have taken up anything else. */
    private void requireNothingNew(RequestData request, MigrationStatus run) {
        RequestData begun = read(run).request;
        List<String> late = new ArrayList<>();
        request.references().stream()
                .filter(it -> !begun.references().contains(it))
                .forEach(it -> late.add("the reference of " + it.column()));
        request.replacements().entrySet().stream()
                .filter(it -> !it.getValue().equals(begun.replacements().get(it.getKey())))
                .forEach(it -> late.add("this replacement for " + it.getKey()));
        request.sequences().entrySet().stream()
                .filter(it -> !it.getValue().equals(begun.sequences().get(it.getKey())))
                .forEach(it -> late.add("the sequence " + it.getValue()));
        if (!late.isEmpty()) {
            throw blocked(
                    run,
                    "The run began without " + String.join(" and ", late)
                            + ". Leave that out, or roll back and run again");
        }
    }

    /** The plan is made afresh, as the deployment since the preparation may have changed the schema. */
    private Optional<Verification> start(RequestData request, Optional<OnlineRecord> prepared, boolean remembered) {
        Planned planned = plan(request, prepared.isEmpty());
        if (remembered) {
            // The journal does not have the format, from which these were worked out.
            planned.steps().record.ceilings.putAll(prepared.orElseThrow().ceilings);
        }
        if (!prepare(planned)) {
            return Optional.empty();
        }
        OnlineRecord record = planned.steps().record;
        if (planned.steps().prepare.size() > 1) {
            // Preparing changed identities or grants, which the steps must carry over.
            Planned again = plan(request, false);
            again.plan().requireReady();
            again.steps().record.ceilings.putAll(record.ceilings);
            record = again.steps().record;
        }
        reporter.start(Progress.Stage.RECORD, 1, 1, "Record the catalog");
        record.facts
                .values()
                .putAll(new OnlineVerifier(database, record).readSnapshot().values());
        OnlineRecord whole = record;
        MigrationJournal journal = journal();
        return Optional.of(advance(database.inTransaction(true, () -> {
            MigrationStatus run = journal.lastRun().orElseThrow();
            journal.delete(run);
            return journal.start(request, State.COPYING, whole, run.started());
        })));
    }

    private Verification advance(MigrationStatus run) {
        OnlineRecord record = read(run);
        OnlineVerifier verifier = new OnlineVerifier(database, record);
        runner.perform(record.run, run.stepsDone(), listener(run, verifier, true));
        return verifier.verify(State.SWAPPED);
    }

    private OnlineRunner.StepListener listener(MigrationStatus run, OnlineVerifier verifier, boolean forward) {
        MigrationJournal journal = journal();
        return new OnlineRunner.StepListener() {
            @Override
            public void beforeSwap() {
                OnlineVerifier.require(verifier.rowProblems(), "Nothing was swapped");
                OnlineVerifier.require(
                        verifier.catalogProblems(!forward),
                        "The schema has changed since the run began, and a swap could undo that. Take these changes back"
                                + (forward
                                        ? ", or use " + database.advice().of(Remedy.ROLLBACK) + " and run again"
                                        : ""));
            }

            @Override
            public void done(int steps, OnlineStep step) {
                journal.setStepsDone(run, steps);
                if (step.kind() == Kind.SWAP) {
                    OnlineVerifier.require(
                            verifier.catalogProblems(forward),
                            "The swap was undone, for it would have changed more than planned");
                    journal.setState(run, forward ? State.SWAPPED : State.ROLLING_BACK);
                }
            }
        };
    }

    public void rollback() {
        session.exclusively(() -> {
            MigrationStatus run = onlineRun();
            if (RunStates.isPrepared(run.state())) {
                return run;
            } else if (run.state() == State.ENABLED || run.state() == State.FINISHED) {
                throw blocked(run, "Flakes are on, and the old columns cannot hold them, so there is no way back");
            }
            OnlineRecord record = read(run);
            OnlineVerifier verifier = new OnlineVerifier(database, record);
            OnlineRunner.StepListener listener = listener(run, verifier, false);
            List<OnlineStep> steps = record.rollback();
            int from = switch (run.state()) {
                case COPYING -> record.swapBack.size();
                case SWAPPED -> 0;
                default -> run.stepsDone();
            };
            if (run.state() == State.SWAPPED) {
                // A rollback that cannot end must not begin, as it would rule out going on.
                listener.beforeSwap();
            }
            journal().setProgress(run, State.ROLLING_BACK, from, steps.size());
            runner.perform(steps, from, listener);
            journal().setState(run, State.ROLLED_BACK);
            return run;
        });
    }

    public void enable() {
        session.exclusively(() -> {
            MigrationStatus run = onlineRun();
            if (run.state() == State.ENABLED || run.state() == State.FINISHED) {
                return run;
            } else if (run.state() != State.SWAPPED) {
                throw blocked(run, "Flakes can be enabled only after the swap");
            }
            OnlineRecord record = read(run);
            OnlineVerifier verifier = new OnlineVerifier(database, record);
            runner.perform(record.run, run.stepsDone(), listener(run, verifier, true));
            OnlineVerifier.require(
                    Stream.of(verifier.typeProblems(), verifier.rowProblems(), verifier.rangeProblems())
                            .flatMap(List::stream)
                            .toList(),
                    "Flakes were not enabled");
            MigrationJournal journal = journal();
            runner.perform(record.enable, 0, (done, step) -> {
                journal.setProgress(run, State.ENABLED, 0, record.finish.size());
                journal.setBookmark(run, ENABLED_AT, Long.toString(serverMillis()));
            });
            return run;
        });
    }

    public void finish() {
        session.exclusively(() -> {
            MigrationStatus run = onlineRun();
            if (run.state() == State.FINISHED) {
                return run;
            } else if (run.state() != State.ENABLED) {
                throw blocked(run, "The old columns can be dropped only after flakes are enabled");
            }
            OnlineRecord record = read(run);
            MigrationJournal journal = journal();
            OnlineVerifier.require(new OnlineVerifier(database, record).typeProblems(), "Nothing was dropped");
            if (record.replacesSequences) {
                long since = serverMillis()
                        - Long.parseLong(journal.bookmark(run, ENABLED_AT).orElse("0"));
                LiveSession.rest(session.limits.grace().minusMillis(Math.max(0, since)));
            }
            int steps = record.finish.size();
            runner.perform(
                    record.finish,
                    run.stepsDone(),
                    (done, step) ->
                            journal.setProgress(run, done == steps ? State.FINISHED : State.ENABLED, done, steps));
            return run;
        });
    }

    public Verification verify() {
        MigrationStatus run = onlineRun();
        if (!Set.of(State.SWAPPED, State.ENABLED, State.FINISHED).contains(run.state())) {
            throw blocked(run, "There is nothing to verify before the swap");
        }
        return database.reading(() -> new OnlineVerifier(database, read(run)).verify(run.state()));
    }

    private long serverMillis() {
        return database.sql().number("SELECT (extract(epoch FROM clock_timestamp()) * 1000)::bigint");
    }

    private Optional<MigrationStatus> lastRun() {
        return MigrationJournal.find(database).flatMap(MigrationJournal::lastRun);
    }

    private MigrationStatus onlineRun() {
        return lastRun()
                .filter(run -> RunStates.isOnline(run.state()))
                .orElseThrow(() -> RequestData.invalid("The journal has no online run. Start one with "
                        + database.advice().of(Remedy.PREPARE)));
    }

    private MigrationJournal journal() {
        return MigrationJournal.find(database).orElseThrow();
    }

    private OnlineRecord read(MigrationStatus run) {
        return journal().readOnline(run);
    }

    private void requireAtRest(MigrationStatus run) {
        RunStates.requireAtRest(run, database.advice());
    }

    private FlakeException blocked(MigrationStatus run, String reason) {
        return RunStates.blocked(run, reason, database.advice());
    }
}
