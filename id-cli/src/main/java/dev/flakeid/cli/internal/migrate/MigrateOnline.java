package dev.flakeid.cli.internal.migrate;

import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.migrate.Migrator;
import dev.flakeid.migrate.OnlineMigrator;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The steps and options of {@code flake migrate} that only an online migration has. */
final class MigrateOnline {
    private MigrateOnline() {}

    static final class LockOptions {
        @Option(
                names = "--lock-wait",
                paramLabel = "MS",
                description = "Online: how long one attempt to lock may hold the application up. Default: 100.")
        private @Nullable Long waitMillis;

        @Option(
                names = "--patience",
                paramLabel = "SECONDS",
                description = "Online: how long a step keeps trying while other sessions are in its way. Default: 600.")
        private @Nullable Double patienceSeconds;

        boolean areGiven() {
            return waitMillis != null || patienceSeconds != null;
        }

        OnlineMigrator apply(Migrator base) {
            OnlineMigrator migrator =
                    waitMillis == null ? base.online() : base.online().withLockWait(Duration.ofMillis(waitMillis));
            return patienceSeconds == null
                    ? migrator
                    : migrator.withPatience(Duration.ofMillis(Math.round(patienceSeconds * 1000)));
        }
    }

    static final class BackfillOptions {
        @Option(
                names = "--batch-size",
                paramLabel = "ROWS",
                description = "Online: about how many rows the backfill changes in one transaction. Default: 2000.")
        private @Nullable Integer batchSize;

        @Option(names = "--pause", paramLabel = "MS", description = "Online: the rest after each batch. Default: 0.")
        private @Nullable Long pauseMillis;

        boolean areGiven() {
            return batchSize != null || pauseMillis != null;
        }

        OnlineMigrator apply(OnlineMigrator base) {
            OnlineMigrator migrator = batchSize == null ? base : base.withBatchSize(batchSize);
            return pauseMillis == null ? migrator : migrator.withPause(Duration.ofMillis(pauseMillis));
        }
    }

    private abstract static class LockingStep extends MigrateStep {
        @Mixin
        final LockOptions locks = new LockOptions();

        LockingStep(Terminal terminal) {
            super(terminal);
        }
    }

    @Command(
            name = "prepare",
            description =
                    "Online: records each key's sequence and installs what a compat mapping needs. The old application does not notice.",
            footer = "  flake migrate prepare --tables post --to uuid --sequence post=post_seq --url URL")
    static final class PrepareStep extends LockingStep {
        @Mixin
        private final MigrateOptions options;

        PrepareStep(Terminal terminal) {
            super(terminal);
            this.options = new MigrateOptions(terminal);
        }

        @Override
        int call(Migrator migrator) {
            return locks.apply(migrator).prepare(options.request()) ? printStatus(migrator) : nothingToDo();
        }
    }

    @Command(
            name = "rollback",
            description =
                    "Online: brings the old columns back, with every write since. It works until flakes are enabled.",
            footer = "  flake migrate rollback --url URL")
    static final class RollbackStep extends LockingStep {
        RollbackStep(Terminal terminal) {
            super(terminal);
        }

        @Override
        int call(Migrator migrator) {
            locks.apply(migrator).rollback();
            return printStatus(migrator);
        }
    }

    @Command(
            name = "enable",
            description = "Online: makes running instances issue flakes. There is no way back from this step.",
            footer = "  flake migrate enable --url URL")
    static final class EnableStep extends LockingStep {
        EnableStep(Terminal terminal) {
            super(terminal);
        }

        @Override
        int call(Migrator migrator) {
            locks.apply(migrator).enable();
            terminal.out()
                    .line(
                            "Flakes are on, and running instances follow within seconds. There is no way back from here.");
            return printStatus(migrator);
        }
    }

    @Command(
            name = "finish",
            description = "Online: drops the old columns, once flakes are enabled.",
            footer = "  flake migrate finish --url URL")
    static final class FinishStep extends LockingStep {
        FinishStep(Terminal terminal) {
            super(terminal);
        }

        @Override
        int call(Migrator migrator) {
            locks.apply(migrator).finish();
            return printStatus(migrator);
        }
    }
}
