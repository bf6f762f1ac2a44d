package dev.flakeid.cli.internal.ids;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.cli.internal.io.Output;
import dev.flakeid.cli.internal.io.SafeText;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.options.FormatOptions;
import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.jdbc.PostgresqlFunctions;
import dev.flakeid.spi.Settings;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sql",
        description = "Prints SQL functions that make and read the IDs of one format, by default flake.",
        footer = {
            "  flake sql --dialect postgresql -t snowflake | psql -1 -v ON_ERROR_STOP=1 app",
            "  flake sql --dialect postgresql --config application.properties > V2__flake_functions.sql"
        })
public final class SqlCommand implements Runnable {
    private static final String POSTGRESQL = "postgresql";

    private final Output out;

    @Option(names = "--dialect", required = true, paramLabel = "DIALECT", description = "Only " + POSTGRESQL + ".")
    private String dialect = POSTGRESQL;

    @Mixin
    private final FormatOptions formats;

    @Option(
            names = "--schema",
            paramLabel = "NAME",
            description = "The schema of the functions, as the catalog spells it. Default: that of the search path.")
    private @Nullable String schema;

    @Option(
            names = "--worker-id",
            paramLabel = "NUMBER",
            description = "The worker that the database reserves for itself. Default: the highest free one.")
    private @Nullable Long worker;

    public SqlCommand(Terminal terminal) {
        this.out = terminal.out();
        this.formats = new FormatOptions(terminal);
    }

    @Override
    public void run() {
        if (!List.of(POSTGRESQL, "postgres").contains(dialect.toLowerCase(Locale.ROOT))) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "--dialect is '" + SafeText.text(dialect) + "', but there are functions only for " + POSTGRESQL);
        }
        PostgresqlFunctions functions = PostgresqlFunctions.of(formats.chosenOrFlake())
                .withLeaseTable(LeaseTable.of(Settings.of(formats.settings.asMap())));
        if (schema != null) {
            functions = functions.inSchema(schema);
        }
        if (worker != null) {
            functions = functions.withWorker(worker);
        }
        out.line(functions.script().stripTrailing());
    }
}
