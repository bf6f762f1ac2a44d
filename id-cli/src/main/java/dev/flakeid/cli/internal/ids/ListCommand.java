package dev.flakeid.cli.internal.ids;

import dev.flakeid.cli.internal.io.Output;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.options.FormatOptions;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;

/** The options of every command that reads IDs. */
abstract class ListCommand implements Callable<Integer> {
    static final String JSON_HELP = "Print an object for one ID on the command line, otherwise an array.";

    final Output out;

    @Mixin
    final IdList ids;

    @Mixin
    final FormatOptions formats;

    @Mixin
    final SourceForm from = new SourceForm();

    ListCommand(Terminal terminal) {
        this.out = terminal.out();
        this.ids = new IdList(terminal);
        this.formats = new FormatOptions(terminal);
    }
}
