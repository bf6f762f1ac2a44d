package dev.flakeid.cli;

import dev.flakeid.cli.internal.ids.BoundsCommand;
import dev.flakeid.cli.internal.ids.ConvertCommand;
import dev.flakeid.cli.internal.ids.GenerateCommand;
import dev.flakeid.cli.internal.ids.InspectCommand;
import dev.flakeid.cli.internal.ids.SqlCommand;
import dev.flakeid.cli.internal.ids.ValidateCommand;
import dev.flakeid.cli.internal.io.Output;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.io.Timestamps;
import dev.flakeid.cli.internal.migrate.MigrateCommand;
import dev.flakeid.cli.internal.options.Failures;
import dev.flakeid.cli.internal.options.Logging;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code flake.jar}. */
@Command(
        name = "flake",
        description = "Makes, checks, explains and converts IDs, and moves databases onto them.",
        mixinStandardHelpOptions = true,
        versionProvider = FlakeCommand.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpWidth = 100,
        synopsisSubcommandLabel = "COMMAND",
        commandListHeading = "%nCommands:%n",
        footerHeading = "%nExamples:%n",
        footer = "  flake COMMAND --help",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:success",
            "1:wrong usage, or a failure",
            "2:an invalid ID, or a plan or verification that found a problem"
        })
public final class FlakeCommand {
    private FlakeCommand() {}

    /** Runs one command, and exits with its code. */
    public static void main(String[] arguments) {
        Logging.configure();
        System.exit(run(Terminal.system(), arguments));
    }

    static int run(Terminal terminal, String... arguments) {
        Failures failures = new Failures(terminal, arguments);
        StringWriter help = new StringWriter();
        int exitCode = commands(terminal)
                // An argument that starts with @ is an ID or a name, never a file of arguments.
                .setExpandAtFiles(false)
                .registerConverter(Instant.class, text -> Timestamps.parse(text, terminal.clock()))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(help))
                .setErr(terminal.err())
                .setParameterExceptionHandler((e, ignored) -> failures.usage(e))
                .setExecutionExceptionHandler((e, command, parsed) -> failures.failure(e))
                .execute(arguments);
        try {
            terminal.out().print(help.toString());
            terminal.out().flush();
        } catch (Output.Failed e) {
            exitCode = Math.max(exitCode, failures.failure(e));
        }
        terminal.err().flush();
        return exitCode;
    }

    private static CommandLine commands(Terminal terminal) {
        CommandLine flake = new CommandLine(new FlakeCommand());
        flake.addSubcommand(new GenerateCommand(terminal));
        flake.addSubcommand(new ValidateCommand(terminal));
        flake.addSubcommand(new InspectCommand(terminal));
        flake.addSubcommand(new ConvertCommand(terminal));
        flake.addSubcommand(new BoundsCommand(terminal));
        flake.addSubcommand(MigrateCommand.withSubcommands(terminal));
        flake.addSubcommand(new SqlCommand(terminal));
        flake.addSubcommand(new CompletionCommand(terminal, flake));
        return flake;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = FlakeCommand.class.getPackage().getImplementationVersion();
            return new String[] {"flake " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
