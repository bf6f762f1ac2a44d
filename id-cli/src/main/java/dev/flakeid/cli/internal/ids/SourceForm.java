package dev.flakeid.cli.internal.ids;

import dev.flakeid.IdFormat;
import dev.flakeid.cli.internal.detect.Form;
import dev.flakeid.cli.internal.detect.IdReader;
import dev.flakeid.cli.internal.options.FormatOptions;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for {@code --from FORM}. */
final class SourceForm {
    @Option(
            names = "--from",
            paramLabel = "FORM",
            completionCandidates = Form.Names.class,
            description = "Read this form alone: " + Form.HELP
                    + ". By default the format's text and its column's values are read. It needs --type.")
    private @Nullable String name;

    /** The reader of this form; without one, the given reader of the chosen format; without that, detection. */
    IdReader reader(FormatOptions formats, Function<IdFormat<?>, IdReader> typed) {
        return name != null
                ? IdReader.of(Form.of(formats.required(), name))
                : formats.chosen().map(typed).orElseGet(() -> IdReader.detecting(formats.all()));
    }
}
