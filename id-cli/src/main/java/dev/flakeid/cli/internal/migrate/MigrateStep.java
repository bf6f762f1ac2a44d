package dev.flakeid.cli.internal.migrate;

import dev.flakeid.cli.internal.io.ExitCode;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.options.DatabaseOptions;
import dev.flakeid.migrate.Migrator;
import dev.flakeid.migrate.Verification;
import dev.flakeid.migrate.internal.journal.RunStates;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.request.MigratorAccess;
import dev.flakeid.migrate.internal.request.Remedy;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What all steps of {@code flake migrate} share: a connection, and progress on standard error. */
abstract class MigrateStep implements Callable<Integer> {
    private static final Advice ADVICE = new FlagAdvice();

    final Terminal terminal;

    @Mixin
    private final DatabaseOptions database;

    @Option(
            names = "--lock-timeout",
            paramLabel = "SECONDS",
            description = "How long to wait for a table or for another migrator. Default: 10.")
    private double lockTimeoutSeconds = 10;

    MigrateStep(Terminal terminal) {
        this.terminal = terminal;
        this.database = new DatabaseOptions(terminal);
    }

    abstract int call(Migrator migrator) throws IOException;

    @Override
    public final Integer call() throws SQLException, IOException {
        try (Connection connection = database.requireDataSource().getConnection()) {
            return call(MigratorAccess.withAdvice(Migrator.on(connection), ADVICE)
                    .withLockTimeout(Duration.ofMillis(Math.round(lockTimeoutSeconds * 1000)))
                    .withProgress(terminal.err()::println));
        }
    }

    final int printStatus(Migrator migrator) {
        terminal.out()
                .line(migrator.status()
                        .map(run -> RunStates.describe(run, ADVICE))
                        .orElse("No run is recorded. Next: " + ADVICE.of(Remedy.PLAN)));
        return ExitCode.SUCCESS;
    }

    final int nothingToDo() {
        terminal.out().line("Nothing to do: the keys are migrated already.");
        return ExitCode.SUCCESS;
    }

    final int report(Verification verification) {
        verification.notes().forEach(note -> terminal.out().line("Note: " + note));
        verification.problems().forEach(problem -> terminal.out().line("Problem: " + problem));
        terminal.out()
                .line((verification.passed() ? "Verified" : "Not verified") + " (" + verification.summary() + ")");
        return verification.passed() ? ExitCode.SUCCESS : ExitCode.PROBLEM_FOUND;
    }
}
