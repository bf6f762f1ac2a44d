package dev.flakeid.cli.internal.migrate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.options.FormatOptions;
import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.Route;
import dev.flakeid.spi.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixin for the options that make a {@link MigrationRequest}. */
final class MigrateOptions {
    /** A comma outside double quotes. */
    private static final Pattern SEPARATOR = Pattern.compile(",(?=[^\"]*(?:\"[^\"]*\"[^\"]*)*$)");
    /** Two parts around the first equals sign outside double quotes. */
    private static final Pattern PAIR = Pattern.compile("((?:\"[^\"]*\"|[^=\"])+)=(.+)");

    @Option(
            names = "--tables",
            paramLabel = "A,B",
            description = "The tables whose keys to convert, with all that refers to them.")
    private List<String> tables = new ArrayList<>();

    @Option(names = "--all", description = "Every integer key; on MariaDB, of the URL's database.")
    private boolean all;

    @Option(names = "--to", paramLabel = "uuid|bigint", description = "uuid for 128-bit IDs, or bigint for Snowflakes.")
    private @Nullable Route route;

    @Option(
            names = "--reference",
            paramLabel = "TABLE.COLUMN=TABLE",
            description = "A column that holds a table's IDs with no foreign key.")
    private List<String> references = new ArrayList<>();

    @Option(
            names = "--sequence",
            paramLabel = "TABLE=SEQUENCE",
            description = "Online: the sequence of a key that has no default, such as Hibernate's post_seq.")
    private List<String> sequences = new ArrayList<>();

    @Option(names = "--dismiss", paramLabel = "TABLE.COLUMN", description = "A suggested reference that is none.")
    private List<String> dismissed = new ArrayList<>();

    @Option(names = "--accept", paramLabel = "FINDING", description = "Go on despite a finding. It may end in *.")
    private List<String> accepted = new ArrayList<>();

    @Option(names = "--replace", paramLabel = "FINDING=FILE", description = "Use a file's SQL in place of a finding's.")
    private List<String> replacements = new ArrayList<>();

    @Option(
            names = "--sql-generator",
            description =
                    "Inserts that give no ID take a flake from the SQL generator, not the old sequence's next number. PostgreSQL only.")
    private boolean generator;

    @Option(names = "--skip-view-rows", description = "Do not read the views when verifying.")
    private boolean skipViewRows;

    @Mixin
    private final FormatOptions formats;

    MigrateOptions(Terminal terminal) {
        this.formats = new FormatOptions(terminal);
    }

    static FlakeException invalid(String reason) {
        return new FlakeException(ErrorCode.MIGRATION_INVALID_REQUEST, reason);
    }

    boolean namesNothing() {
        return route == null
                && !all
                && Stream.of(tables, replacements, references, sequences, dismissed, accepted)
                        .allMatch(List::isEmpty);
    }

    boolean namesSequences() {
        return !sequences.isEmpty();
    }

    MigrationRequest request() {
        if (route == null) {
            throw invalid("Say what to convert to: --to uuid or --to bigint");
        }
        MigrationRequest.Builder request = MigrationRequest.to(route);
        String usualFormat = route == Route.UUID ? "flake" : "snowflake";
        request.format(formats.chosen().orElseGet(() -> formats.named(usualFormat)));
        if (generator) {
            request.defaultFromGenerator(LeaseTable.of(Settings.of(formats.settings.asMap())));
        }
        tables.stream().flatMap(SEPARATOR::splitAsStream).forEach(request::tables);
        if (all) {
            request.allTables();
        }
        if (skipViewRows) {
            request.skipViewRows();
        }
        dismissed.forEach(request::dismiss);
        accepted.forEach(request::accept);
        for (String reference : references) {
            Matcher pair = pair("--reference", reference, "TABLE.COLUMN=TABLE");
            request.reference(pair.group(1), pair.group(2));
        }
        for (String sequence : sequences) {
            Matcher pair = pair("--sequence", sequence, "TABLE=SEQUENCE");
            request.sequence(pair.group(1), pair.group(2));
        }
        for (String replacement : replacements) {
            Matcher pair = pair("--replace", replacement, "FINDING=FILE");
            request.replace(pair.group(1), read(Path.of(pair.group(2))));
        }
        if (all == !tables.isEmpty()) {
            throw invalid("Name the tables to convert (--tables) or ask for all of them (--all), but not both");
        }
        return request.build();
    }

    private static Matcher pair(String option, String value, String form) {
        Matcher pair = PAIR.matcher(value);
        if (!pair.matches()) {
            throw invalid(option + " " + value + " must have the form " + form);
        }
        return pair;
    }

    private static String read(Path file) {
        try {
            return Files.readString(file).replace("\uFEFF", "");
        } catch (IOException e) {
            throw new FlakeException(
                    ErrorCode.INVALID_INPUT, "The replacement " + file + " cannot be read as UTF-8 text: " + e, e);
        }
    }
}
