package dev.flakeid.cli;

import dev.flakeid.migrate.Finding;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.Migrator;
import dev.flakeid.migrate.Plan;
import dev.flakeid.migrate.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "migrate",
        description = "Converts serial keys so that they can hold flakes, keeping every old ID.",
        synopsisSubcommandLabel = "STEP",
        footer = {
            "  flake migrate plan --all --to uuid --url jdbc:postgresql://localhost/app --user app",
            "  flake migrate run --all --to uuid --url jdbc:postgresql://localhost/app --user app"
        })
final class MigrateCommand {
    private MigrateCommand() {}

    static CommandLine withSubcommands(Terminal terminal) {
        return new CommandLine(new MigrateCommand())
                .addSubcommand(new PlanStep(terminal))
                .addSubcommand(new RunStep(terminal))
                .addSubcommand(new VerifyStep(terminal))
                .addSubcommand(new StatusStep(terminal));
    }

    /** What all steps share: a connection, and progress on standard error. */
    private abstract static class Step implements Callable<Integer> {
        final Terminal terminal;

        @Mixin
        private final DatabaseOptions database;

        @Option(
                names = "--lock-timeout",
                paramLabel = "SECONDS",
                description = "How long to wait for a table or for another migrator. Default: 10.")
        private double lockTimeoutSeconds = 10;

        Step(Terminal terminal) {
            this.terminal = terminal;
            this.database = new DatabaseOptions(terminal);
        }

        abstract int call(Migrator migrator) throws IOException;

        @Override
        public final Integer call() throws SQLException, IOException {
            try (Connection connection = database.requireDataSource().getConnection()) {
                return call(Migrator.on(connection)
                        .withLockTimeout(Duration.ofMillis(Math.round(lockTimeoutSeconds * 1000)))
                        .withProgress(terminal.err()::println));
            }
        }

        final int report(Verification verification) {
            verification.notes().forEach(note -> terminal.out().line("Note: " + note));
            verification.problems().forEach(problem -> terminal.out().line("Problem: " + problem));
            terminal.out()
                    .line((verification.passed() ? "Verified" : "Not verified") + " (" + verification.summary() + ")");
            return verification.passed() ? ExitCode.SUCCESS : ExitCode.PROBLEM_FOUND;
        }
    }

    @Command(
            name = "plan",
            description = "Shows the tables, the SQL, the entity changes and what needs a decision. It only reads.",
            footer = {
                "  flake migrate plan --tables post,comment --to uuid --url URL",
                "  flake migrate plan --all --to bigint --show function:public.balance --url URL > balance.sql",
                "  flake migrate plan --all --to uuid --script V7__flakes.sql --no-transaction --url URL"
            })
    private static final class PlanStep extends Step {
        @Mixin
        private final MigrateOptions options;

        @Option(
                names = "--script",
                paramLabel = "FILE",
                description = "Also write the migration as SQL, to a new file.")
        private @Nullable Path script;

        @Option(
                names = "--no-transaction",
                description = "Leave BEGIN and COMMIT out of the script, for Flyway and Liquibase.")
        private boolean withoutTransaction;

        @Option(
                names = "--show",
                paramLabel = "FINDING",
                description = "Print only this finding's SQL, to edit for --replace.")
        private @Nullable String shown;

        PlanStep(Terminal terminal) {
            super(terminal);
            this.options = new MigrateOptions(terminal);
        }

        @Override
        int call(Migrator migrator) throws IOException {
            if (script != null && Files.exists(script)) {
                throw MigrateOptions.invalid(script + " exists. Delete it, or name another file for --script");
            }
            Plan plan = migrator.plan(options.request());
            if (shown != null) {
                terminal.out().line(definitionOf(plan, shown));
                return ExitCode.SUCCESS;
            }
            terminal.out().print(plan.toString());
            if (script != null && plan.isReady()) {
                Files.writeString(script, withoutTransaction ? plan.scriptWithoutTransaction() : plan.script());
            }
            if (script != null) {
                terminal.err()
                        .println(
                                plan.isReady() ? "Wrote " + script : "No script was written, as the plan is not ready");
            }
            return plan.isReady() ? ExitCode.SUCCESS : ExitCode.PROBLEM_FOUND;
        }

        private static String definitionOf(Plan plan, String id) {
            return plan.findings().stream()
                    .filter(finding -> finding.id().equals(id))
                    .findFirst()
                    .map(Finding::definition)
                    .orElseThrow(() -> MigrateOptions.invalid("The plan has no finding '" + id + "' with SQL to show"));
        }
    }

    @Command(
            name = "run",
            description = {
                "Converts the keys and verifies the result. Stop the application first.",
                "With only the database named, it continues an interrupted run."
            },
            footer = "  flake migrate run --all --to uuid --reference store.manager_id=staff --url URL")
    private static final class RunStep extends Step {
        @Mixin
        private final MigrateOptions options;

        RunStep(Terminal terminal) {
            super(terminal);
            this.options = new MigrateOptions(terminal);
        }

        @Override
        int call(Migrator migrator) throws IOException {
            if (options.namesNothing()) {
                return report(migrator.resume()
                        .orElseThrow(() -> MigrateOptions.invalid(
                                "There is no run to continue. To start one, give --to and either --tables or --all")));
            }
            Optional<Verification> verification = migrator.run(options.request());
            if (verification.isEmpty()) {
                terminal.out().line("Nothing to do: the keys are migrated already.");
            }
            return verification.map(this::report).orElse(ExitCode.SUCCESS);
        }
    }

    @Command(
            name = "verify",
            description = "Compares rows, orphans and the catalog with what the last run recorded before it began.",
            footer = "  flake migrate verify --url URL")
    private static final class VerifyStep extends Step {
        VerifyStep(Terminal terminal) {
            super(terminal);
        }

        @Override
        int call(Migrator migrator) {
            return report(migrator.verify());
        }
    }

    @Command(
            name = "status",
            description = "Says where the last run stands.",
            footer = "  flake migrate status --url URL")
    private static final class StatusStep extends Step {
        StatusStep(Terminal terminal) {
            super(terminal);
        }

        @Override
        int call(Migrator migrator) {
            terminal.out()
                    .line(migrator.status()
                            .map(StatusStep::describe)
                            .orElse("No run is recorded. Next: flake migrate plan"));
            return ExitCode.SUCCESS;
        }

        private static String describe(MigrationStatus run) {
            String state = switch (run.state()) {
                case UNFINISHED ->
                    "unfinished, with " + run.stepsDone() + " of " + run.steps()
                            + " steps done. Unless it is still at work, next: flake migrate run";
                case ABANDONED -> "given up before it changed a table. Next: flake migrate plan";
                case VERIFICATION_FAILED -> "converted, but the verification failed. Next: flake migrate verify";
                case VERIFIED -> "finished and verified. Next: deploy with @FlakeId(compat = true)";
            };
            return "Run " + run.run() + " (" + run.tables() + " to " + run.route() + ", started " + run.started()
                    + ") is " + state;
        }
    }
}
