package dev.flakeid.cli.internal.options;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeError;
import dev.flakeid.InvalidIdException;
import dev.flakeid.cli.internal.io.ExitCode;
import dev.flakeid.cli.internal.io.Json;
import dev.flakeid.cli.internal.io.Output;
import dev.flakeid.cli.internal.io.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.List;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command throws into a message on standard error and an exit code. */
public final class Failures {
    private final Terminal terminal;
    private final boolean json;

    public Failures(Terminal terminal, String... arguments) {
        this.terminal = terminal;
        // Read from the raw arguments, because those of a usage error were never parsed.
        this.json = List.of(arguments).contains("--json");
    }

    public static String describe(boolean json, String code, String reason) {
        return json ? new Json().put("error", reason).put("code", code).toString() : "Error: [" + code + "] " + reason;
    }

    public int usage(ParameterException e) {
        String hint = "See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
        if (e instanceof UnmatchedArgumentException unmatched) {
            boolean takesIds =
                    !e.getCommandLine().getCommandSpec().positionalParameters().isEmpty();
            if (!takesIds && unmatched.getUnmatched().stream().anyMatch(word -> word.matches("(?s)--pass.*|-p.*"))) {
                // The usual message would quote its value.
                return report(
                        "USAGE",
                        "Unknown option. A password is read from " + DatabaseOptions.PASSWORD_VARIABLE + ". " + hint);
            }
            if (!unmatched.getSuggestions().isEmpty()) {
                hint = "Did you mean " + unmatched.getSuggestions().get(0) + "? " + hint;
            }
            if (takesIds && unmatched.isUnknownOption()) {
                hint += ", or put -- before an ID that starts with a hyphen";
            }
        }
        return report("USAGE", String.valueOf(e.getMessage()).replaceFirst("^Error: ", "") + ". " + hint);
    }

    public int failure(Exception e) {
        if (e instanceof Output.Failed output) {
            return output.isClosedPipe()
                    ? ExitCode.SUCCESS
                    : report("IO_ERROR", "The output cannot be written: " + e.getMessage());
        }
        if (e instanceof FlakeError error) {
            report(error.code().name(), error.reason());
            boolean found = e instanceof InvalidIdException
                    || error.code() == ErrorCode.MIGRATION_BLOCKED
                    || error.code() == ErrorCode.VERIFICATION_FAILED;
            return found ? ExitCode.PROBLEM_FOUND : ExitCode.FAILURE;
        }
        if (e instanceof SQLException) {
            return report(ErrorCode.STORE_UNAVAILABLE.name(), "The database failed: " + e.getMessage());
        }
        if (e instanceof IOException || e instanceof UncheckedIOException) {
            return report("IO_ERROR", String.valueOf(e instanceof UncheckedIOException ? e.getCause() : e));
        }
        report("INTERNAL_ERROR", "This is a fault of the flake command. Please report it, with what follows");
        e.printStackTrace(terminal.err());
        return ExitCode.FAILURE;
    }

    private int report(String code, String reason) {
        terminal.err().println(describe(json, code, DatabaseOptions.withoutPasswords(reason)));
        return ExitCode.FAILURE;
    }
}
