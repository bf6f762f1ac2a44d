package dev.flakeid.cli.internal.ids;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.cli.internal.detect.IdReader;
import dev.flakeid.cli.internal.detect.InputCleaner;
import dev.flakeid.cli.internal.detect.Verdict;
import dev.flakeid.cli.internal.io.ExitCode;
import dev.flakeid.cli.internal.io.JsonResults;
import dev.flakeid.cli.internal.io.LineReader;
import dev.flakeid.cli.internal.io.Output;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.options.Failures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The mixin for IDs that come as arguments or on standard input. It streams them, and counts the invalid ones. */
final class IdList {
    /** Takes the verdicts in the order of the input. */
    interface Report {
        void valid(Verdict.Valid id);

        /** The line is 0 for an argument. */
        void invalid(Verdict.Invalid id, long line);

        default void finish() {}
    }

    private final Terminal terminal;

    @Parameters(paramLabel = "ID", description = "The IDs. Put -- before one that starts with a hyphen.")
    private List<String> arguments = new ArrayList<>();

    @Option(names = "--stdin", description = "Read IDs from standard input, one a line.")
    private boolean stdin;

    private long total;
    private long invalid;
    private long firstInvalidLine;

    IdList(Terminal terminal) {
        this.terminal = terminal;
    }

    static String at(long line) {
        return line == 0 ? "" : "line " + line + ": ";
    }

    boolean readsStdin() {
        return stdin;
    }

    JsonResults jsonResults() {
        return new JsonResults(terminal.out(), stdin || arguments.size() > 1);
    }

    /** Reports a bad ID of a command whose results have no place for one. */
    void complain(Verdict.Invalid id, long line) {
        // So that the two streams stay in order where they go to one place.
        terminal.out().flush();
        terminal.err().println(Failures.describe(false, id.code().name(), at(line) + id.reason()));
    }

    /** Returns the exit code. */
    int process(IdReader reader, Report report, boolean json) {
        try {
            arguments.forEach(argument -> accept(reader.read(argument), 0, report));
            if (stdin) {
                readLines(reader, report);
            }
            if (total == 0) {
                throw new FlakeException(
                        ErrorCode.INVALID_INPUT,
                        stdin ? "Standard input has no IDs" : "No ID was given. Pass IDs as arguments, or use --stdin");
            }
            report.finish();
            terminal.out().flush();
        } catch (Output.Failed e) {
            if (invalid > 0 && e.isClosedPipe()) {
                return ExitCode.PROBLEM_FOUND;
            }
            throw e;
        }
        if (invalid == 0) {
            return ExitCode.SUCCESS;
        }
        terminal.err().println(Failures.describe(json, "VALIDATION_FAILED", summary()));
        return ExitCode.PROBLEM_FOUND;
    }

    private void readLines(IdReader reader, Report report) {
        try {
            LineReader lines = new LineReader(terminal.in(), InputCleaner.LONGEST, terminal.out()::flush);
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (!IdReader.isBlank(line)) {
                    accept(reader.read(line), lines.number(), report);
                }
            }
        } catch (IOException e) {
            throw new FlakeException(ErrorCode.INVALID_INPUT, "Standard input cannot be read: " + e.getMessage(), e);
        }
    }

    private void accept(Verdict verdict, long line, Report report) {
        total++;
        if (verdict instanceof Verdict.Valid valid) {
            report.valid(valid);
            return;
        }
        if (invalid++ == 0) {
            firstInvalidLine = line;
        }
        report.invalid((Verdict.Invalid) verdict, line);
    }

    private String summary() {
        if (total == 1 && !stdin) {
            return "The ID is invalid";
        }
        String where = (invalid == 1 ? ", on line " : ", the first on line ") + firstInvalidLine;
        return invalid + " of " + total + (invalid == 1 ? " IDs is invalid" : " IDs are invalid")
                + (firstInvalidLine == 0 ? "" : where);
    }
}
