package dev.flakeid.cli;

import dev.flakeid.IdFormat;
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
