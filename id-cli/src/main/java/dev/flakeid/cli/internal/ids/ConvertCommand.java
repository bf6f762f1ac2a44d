package dev.flakeid.cli.internal.ids;

import dev.flakeid.cli.internal.detect.Form;
import dev.flakeid.cli.internal.detect.TypedReader;
import dev.flakeid.cli.internal.detect.Verdict;
import dev.flakeid.cli.internal.io.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "convert",
        description = "Writes each ID of one format in another form. It needs --type.",
        footer = {
            "  flake convert -t flake --to uuid AGkDJqaoRfHpruhRSb",
            "  flake convert -t ulid --from uuid --to text --stdin < column.txt",
            "  flake convert -t snowflake --to base58 1419436607522869256"
        })
public final class ConvertCommand extends ListCommand {
    @Option(
            names = "--to",
            required = true,
            paramLabel = "FORM",
            completionCandidates = Form.Names.class,
            description = "The form to write: ${COMPLETION-CANDIDATES}.")
    private String to = Form.TEXT;

    public ConvertCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    public Integer call() {
        return convert(Form.of(formats.required(), to));
    }

    private <T> int convert(Form<T> target) {
        IdList.Report report = new IdList.Report() {
            @Override
            public void valid(Verdict.Valid id) {
                out.line(target.print(
                        target.format().type().cast(id.readings().get(0).id())));
            }

            @Override
            public void invalid(Verdict.Invalid id, long line) {
                ids.complain(id, line);
            }
        };
        return ids.process(from.reader(formats, TypedReader::trusting), report, false);
    }
}
