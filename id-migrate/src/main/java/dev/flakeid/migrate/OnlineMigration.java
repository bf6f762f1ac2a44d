package dev.flakeid.migrate;

import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.OnlineStep.Kind;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The states of an online migration, and what leads from each to the next. Every command can be repeated. */
final class OnlineMigration {
    private static final String ENABLED_AT = "enabled";

    private final PgBackend backend;
    private final Reporter reporter;
    private final Clock clock;
    private final OnlineRunner runner;
    private final LiveSession session;

    OnlineMigration(Backend backend, Reporter reporter, Clock clock, Pace pace) {
        this.backend = LiveSession.requireSupported(backend);
        this.reporter = reporter;
        this.clock = clock;
        this.runner = new OnlineRunner(this.backend, reporter, pace);
        this.session = runner.session();
    }

    private record Planned(Plan plan, OnlinePlanner steps) {}

    Plan plan(MigrationRequest request) {
        lastRun().ifPresent(MigrationStatus::requireAtRest);
        return plan(request, true).plan();
    }

    private Planned plan(MigrationRequest request, boolean countOrphans) {
        return backend.reading(() -> {
            reporter.start(Progress.Stage.PLAN, 1, 1, "Read the catalog and check the IDs");
            Analysis analysis = new Analysis(backend, request);
            Conversion conversion = new Conversion(analysis);
            OnlinePlanner planner = new OnlinePlanner(backend, analysis, conversion);
            if (!analysis.family.tables().isEmpty()) {
                analysis.examine(clock.instant());
                Preparation.find(backend).ifPresent(earlier -> earlier.askUnlessCovered(analysis));
                planner.plan();
                analysis.findings.requireReplacementsUsed();
                DataChecks checks = analysis.dataChecks(clock.instant());
                analysis.family
                        .keys()
                        .forEach(key -> checks.ceilingOf(key).ifPresent(it -> planner.record.ceilings.put(key, it)));
                if (countOrphans) {
                    checks.checkOrphans();
                }
            }
            return new Planned(Plan.online(analysis, conversion), planner);
        });
    }

    boolean prepare(MigrationRequest request) {
        return session.exclusively(() -> {
            Optional<MigrationStatus> last = lastRun();
            if (last.filter(run -> run.state().isUnderWay() && run.isOf(request))
                    .isPresent()) {
                requireNothingNew(request, last.get());
                return true;
            }
            last.ifPresent(MigrationStatus::requireAtRest);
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
                Journal journal = Journal.create(planned.plan().analysis);
                Optional<Preparation> earlier = Preparation.find(backend);
                earlier.ifPresent(it -> it.unmarkAllBut(record.members).forEach(backend.sql::execute));
                earlier.ifPresent(Preparation::forget);
                Instant started = earlier.map(Preparation::run)
                        .filter(run -> run.isOf(record.request))
                        .map(MigrationStatus::started)
                        .orElseGet(clock::instant);
                journal.start(record.request, State.PREPARED, 0, record.entries(), started);
            }
        });
        return true;
    }

    /** Starts or continues a run: that of the journal, where there is no request. */
    Optional<Verification> run(@Nullable MigrationRequest request) {
        return session.exclusively(() -> {
            Optional<MigrationStatus> last = lastRun();
            Optional<MigrationStatus> same = last.filter(run -> request == null || run.isOf(request));
            if (request != null) {
                same.filter(run -> run.state().isUnderWay()).ifPresent(run -> requireNothingNew(request, run));
            }
            if (same.filter(run -> run.state() == State.COPYING || run.state() == State.SWAPPED)
                    .isPresent()) {
                return Optional.of(advance(same.get()));
            } else if (same.filter(run -> run.state() == State.ENABLED).isPresent()) {
                return Optional.of(verify());
            }
            last.ifPresent(MigrationStatus::requireAtRest);
            Optional<OnlineRecord> prepared =
                    same.filter(run -> run.state().isPrepared()).map(this::read);
            if (request == null && prepared.isEmpty()) {
                return Optional.empty();
            }
            MigrationRequest whole = request == null
                    ? prepared.orElseThrow().request
                    : prepared.map(it -> request.withDecisionsOf(it.request)).orElse(request);
            return start(whole, prepared, request == null);
        });
    }

    /** A run that has begun follows its stored steps, and must not seem to have taken up anything else. */
    private void requireNothingNew(MigrationRequest request, MigrationStatus run) {
        MigrationRequest begun = read(run).request;
        List<String> late = new ArrayList<>();
        request.references.stream()
                .filter(it -> !begun.references.contains(it))
                .forEach(it -> late.add("the reference of " + it.column()));
        request.replacements.entrySet().stream()
                .filter(it -> !it.getValue().equals(begun.replacements.get(it.getKey())))
                .forEach(it -> late.add("this replacement for " + it.getKey()));
        request.sequences.entrySet().stream()
                .filter(it -> !it.getValue().equals(begun.sequences.get(it.getKey())))
                .forEach(it -> late.add("the sequence " + it.getValue()));
        if (!late.isEmpty()) {
            throw run.blocked("The run began without " + String.join(" and ", late)
                    + ". Leave that out, or roll back and run again");
        }
    }

    /** The plan is made afresh, as the deployment since the preparation may have changed the schema. */
    private Optional<Verification> start(
            MigrationRequest request, Optional<OnlineRecord> prepared, boolean remembered) {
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
                .putAll(new OnlineVerifier(backend, record).readFacts().values());
        OnlineRecord whole = record;
        Journal journal = journal();
        return Optional.of(advance(backend.inTransaction(true, () -> {
            MigrationStatus run = journal.lastRun().orElseThrow();
            journal.delete(run);
            return journal.start(request, State.COPYING, whole.run.size(), whole.entries(), run.started());
        })));
    }

    private Verification advance(MigrationStatus run) {
        OnlineRecord record = read(run);
        OnlineVerifier verifier = new OnlineVerifier(backend, record);
        runner.perform(record.run, run.stepsDone(), course(run, verifier, true));
        return verifier.verify(State.SWAPPED);
    }

    private OnlineRunner.Course course(MigrationStatus run, OnlineVerifier verifier, boolean forward) {
        Journal journal = journal();
        return new OnlineRunner.Course() {
            @Override
            public void beforeSwap() {
                OnlineVerifier.require(verifier.rowProblems(), "Nothing was swapped");
                OnlineVerifier.require(
                        verifier.catalogProblems(!forward),
                        "The schema has changed since the run began, and a swap could undo that. Take these changes back"
                                + (forward ? ", or use flake migrate rollback and run again" : ""));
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

    void rollback() {
        session.exclusively(() -> {
            MigrationStatus run = onlineRun();
            if (run.state().isPrepared()) {
                return run;
            } else if (run.state() == State.ENABLED || run.state() == State.FINISHED) {
                throw run.blocked("Flakes are on, and the old columns cannot hold them, so there is no way back");
            }
            OnlineRecord record = read(run);
            OnlineVerifier verifier = new OnlineVerifier(backend, record);
            OnlineRunner.Course course = course(run, verifier, false);
            List<OnlineStep> steps = record.rollback();
            int from = switch (run.state()) {
                case COPYING -> record.swapBack.size();
                case SWAPPED -> 0;
                default -> run.stepsDone();
            };
            if (run.state() == State.SWAPPED) {
                // A rollback that cannot end must not begin, as it would rule out going on.
                course.beforeSwap();
            }
            journal().setProgress(run, State.ROLLING_BACK, from, steps.size());
            runner.perform(steps, from, course);
            journal().setState(run, State.ROLLED_BACK);
            return run;
        });
    }

    void enable() {
        session.exclusively(() -> {
            MigrationStatus run = onlineRun();
            if (run.state() == State.ENABLED || run.state() == State.FINISHED) {
                return run;
            } else if (run.state() != State.SWAPPED) {
                throw run.blocked("Flakes can be enabled only after the swap");
            }
            OnlineRecord record = read(run);
            OnlineVerifier verifier = new OnlineVerifier(backend, record);
            runner.perform(record.run, run.stepsDone(), course(run, verifier, true));
            OnlineVerifier.require(
                    Stream.of(verifier.typeProblems(), verifier.rowProblems(), verifier.rangeProblems())
                            .flatMap(List::stream)
                            .toList(),
                    "Flakes were not enabled");
            Journal journal = journal();
            runner.perform(record.enable, 0, (done, step) -> {
                journal.setProgress(run, State.ENABLED, 0, record.finish.size());
                journal.setBookmark(run, ENABLED_AT, Long.toString(serverMillis()));
            });
            return run;
        });
    }

    void finish() {
        session.exclusively(() -> {
            MigrationStatus run = onlineRun();
            if (run.state() == State.FINISHED) {
                return run;
            } else if (run.state() != State.ENABLED) {
                throw run.blocked("The old columns can be dropped only after flakes are enabled");
            }
            OnlineRecord record = read(run);
            Journal journal = journal();
            OnlineVerifier.require(new OnlineVerifier(backend, record).typeProblems(), "Nothing was dropped");
            if (record.replacesSequences) {
                long since = serverMillis()
                        - Long.parseLong(journal.bookmark(run, ENABLED_AT).orElse("0"));
                LiveSession.rest(session.pace.grace().minusMillis(Math.max(0, since)));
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

    Verification verify() {
        MigrationStatus run = onlineRun();
        if (!Set.of(State.SWAPPED, State.ENABLED, State.FINISHED).contains(run.state())) {
            throw run.blocked("There is nothing to verify before the swap");
        }
        return backend.reading(() -> new OnlineVerifier(backend, read(run)).verify(run.state()));
    }

    private long serverMillis() {
        return backend.sql.number("SELECT (extract(epoch FROM clock_timestamp()) * 1000)::bigint");
    }

    private Optional<MigrationStatus> lastRun() {
        return Journal.find(backend).flatMap(Journal::lastRun);
    }

    private MigrationStatus onlineRun() {
        return lastRun()
                .filter(run -> run.state().isOnline())
                .orElseThrow(() -> MigrationRequest.invalid(
                        "The journal has no online run. Start one with flake migrate prepare"));
    }

    private Journal journal() {
        return Journal.find(backend).orElseThrow();
    }

    private OnlineRecord read(MigrationStatus run) {
        return OnlineRecord.of(run.route(), journal().entries(run));
    }
}
