package dev.flakeid.cli.internal.migrate;

import dev.flakeid.cli.internal.io.ExitCode;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.migrate.Finding;
import dev.flakeid.migrate.Migrator;
import dev.flakeid.migrate.OnlineMigrator;
import dev.flakeid.migrate.Plan;
import dev.flakeid.migrate.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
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
public final class MigrateCommand {
    private MigrateCommand() {}

    public static CommandLine withSubcommands(Terminal terminal) {
        return new CommandLine(new MigrateCommand())
                .addSubcommand(new PlanStep(terminal))
                .addSubcommand(new RunStep(terminal))
                .addSubcommand(new VerifyStep(terminal))
                .addSubcommand(new StatusStep(terminal))
                .addSubcommand(new MigrateOnline.PrepareStep(terminal))
                .addSubcommand(new MigrateOnline.RollbackStep(terminal))
                .addSubcommand(new MigrateOnline.EnableStep(terminal))
                .addSubcommand(new MigrateOnline.FinishStep(terminal));
    }

    @Command(
            name = "plan",
            description = "Shows the tables, the SQL, the entity changes and what needs a decision. It only reads.",
            footer = {
                "  flake migrate plan --tables post,comment --to uuid --url URL",
                "  flake migrate plan --all --to bigint --show function:public.balance --url URL > balance.sql",
                "  flake migrate plan --all --to uuid --script V7__flakes.sql --no-transaction --url URL"
            })
    private static final class PlanStep extends MigrateStep {
        @Mixin
        private final MigrateOptions options;

        @Option(
                names = "--script",
                paramLabel = "FILE",
                description = "Also write the migration as SQL, to a new file.")
        private @Nullable Path script;

        @Option(
                names = "--no-transaction",
                description = "Leave BEGIN, COMMIT and DELIMITER out of the script, for Flyway and Liquibase.")
        private boolean withoutTransaction;

        @Option(
                names = "--show",
                paramLabel = "FINDING",
                description = "Print only this finding's SQL, to edit for --replace.")
        private @Nullable String shown;

        @Option(names = "--online", description = "Plan for an application that keeps running. PostgreSQL only.")
        private boolean online;

        PlanStep(Terminal terminal) {
            super(terminal);
            this.options = new MigrateOptions(terminal);
        }

        @Override
        int call(Migrator migrator) throws IOException {
            if (script != null && Files.exists(script)) {
                throw MigrateOptions.invalid(script + " exists. Delete it, or name another file for --script");
            }
            if (script != null && online) {
                throw MigrateOptions.invalid("An online migration cannot be a script. Leave out --online or --script");
            }
            Plan plan = online ? migrator.online().plan(options.request()) : migrator.plan(options.request());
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
                "Converts the keys and verifies the result. Stop the application first, or use --online.",
                "With only the database named, it continues an interrupted or prepared run."
            },
            footer = {
                "  flake migrate run --all --to uuid --reference store.manager_id=staff --url URL",
                "  flake migrate run --online --pause 20 --url URL"
            })
    private static final class RunStep extends MigrateStep {
        @Mixin
        private final MigrateOptions options;

        @Option(names = "--online", description = "Keep the application running. PostgreSQL only.")
        private boolean online;

        @Mixin
        private final MigrateOnline.LockOptions locks = new MigrateOnline.LockOptions();

        @Mixin
        private final MigrateOnline.BackfillOptions backfill = new MigrateOnline.BackfillOptions();

        RunStep(Terminal terminal) {
            super(terminal);
            this.options = new MigrateOptions(terminal);
        }

        @Override
        int call(Migrator migrator) throws IOException {
            if (!online && (locks.areGiven() || backfill.areGiven() || options.namesSequences())) {
                throw MigrateOptions.invalid(
                        "--sequence, --lock-wait, --patience, --batch-size and --pause need --online. Without it the tables are locked throughout");
            }
            Optional<Verification> verification =
                    online ? runOnline(backfill.apply(locks.apply(migrator))) : runOffline(migrator);
            if (verification.isEmpty()) {
                if (options.namesNothing()) {
                    throw MigrateOptions.invalid(
                            "There is no run to continue. To start one, give --to and either --tables or --all");
                }
                return nothingToDo();
            }
            int exitCode = report(verification.get());
            return online && exitCode == ExitCode.SUCCESS ? printStatus(migrator) : exitCode;
        }

        private Optional<Verification> runOffline(Migrator migrator) {
            return options.namesNothing() ? migrator.resume() : migrator.run(options.request());
        }

        private Optional<Verification> runOnline(OnlineMigrator migrator) {
            return options.namesNothing() ? migrator.resume() : migrator.run(options.request());
        }
    }

    @Command(
            name = "verify",
            description = "Compares rows, orphans and the catalog with what the last run recorded before it began.",
            footer = "  flake migrate verify --url URL")
    private static final class VerifyStep extends MigrateStep {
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
    private static final class StatusStep extends MigrateStep {
        StatusStep(Terminal terminal) {
            super(terminal);
        }

        @Override
        int call(Migrator migrator) {
            return printStatus(migrator);
        }
    }
}
