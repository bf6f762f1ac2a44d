package dev.flakeid.cli.internal.ids;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.cli.internal.detect.Form;
import dev.flakeid.cli.internal.io.Json;
import dev.flakeid.cli.internal.io.JsonResults;
import dev.flakeid.cli.internal.io.Output;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.io.Timestamps;
import dev.flakeid.cli.internal.options.FormatOptions;
import java.time.Instant;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "bounds",
        description = {
            "Prints the lowest and the highest ID of a span of time, for SQL's BETWEEN. It needs --type.",
            "Both ends are included."
        },
        footer = {
            "  flake bounds -t snowflake --from 2024-06-01 --to 2024-06-30T23:59:59.999Z",
            "  flake bounds -t flake --from 2024-06-01 --to now --form uuid"
        })
public final class BoundsCommand implements Runnable {
    private final Output out;

    @Mixin
    private final FormatOptions formats;

    @Option(names = "--from", required = true, paramLabel = "INSTANT", description = Timestamps.HELP + ".")
    private Instant from = Instant.MIN;

    @Option(names = "--to", required = true, paramLabel = "INSTANT", description = "As --from.")
    private Instant to = Instant.MAX;

    @Option(
            names = "--form",
            paramLabel = "FORM",
            completionCandidates = Form.Names.class,
            description = "The form to write: " + Form.HELP + ". Choose that of the column. Default: text.")
    private String form = Form.TEXT;

    @Option(names = "--json", description = "Print an array of the two.")
    private boolean json;

    public BoundsCommand(Terminal terminal) {
        this.out = terminal.out();
        this.formats = new FormatOptions(terminal);
    }

    @Override
    public void run() {
        if (from.isAfter(to)) {
            throw new FlakeException(
                    ErrorCode.VALUE_OUT_OF_RANGE, "--from " + from + " is after --to " + to + ". Swap them");
        }
        print(Form.of(formats.required(), form));
    }

    private <T> void print(Form<T> target) {
        IdFormat<T> format = target.format();
        List<String> bounds = List.of(target.print(format.lowest(from)), target.print(format.highest(to)));
        if (!json) {
            bounds.forEach(out::line);
            return;
        }
        JsonResults results = new JsonResults(out, true);
        bounds.forEach(id -> results.add(new Json().put("id", id).put("type", format.name())));
        results.finish();
    }
}
