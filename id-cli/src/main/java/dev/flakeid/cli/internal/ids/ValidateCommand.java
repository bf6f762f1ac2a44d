package dev.flakeid.cli.internal.ids;

import dev.flakeid.cli.internal.detect.IdReader;
import dev.flakeid.cli.internal.detect.Reading;
import dev.flakeid.cli.internal.detect.TypedReader;
import dev.flakeid.cli.internal.detect.Verdict;
import dev.flakeid.cli.internal.io.Json;
import dev.flakeid.cli.internal.io.JsonResults;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.io.Timestamps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "validate",
        description = "Says whether each ID is valid, and of which formats it could be.",
        footer = {
            "  flake validate 01HW9T2W9W9YJ3JZ1H4P4M2T8Q",
            "  flake validate -t uuid7 --stdin --quiet < ids.txt",
            "  flake validate --stdin --json < ids.txt"
        })
public final class ValidateCommand extends ListCommand {
    @Option(names = "--json", description = JSON_HELP)
    private boolean json;

    @Option(
            names = {"-q", "--quiet"},
            description = "Print no results. The exit code tells.")
    private boolean quiet;

    public ValidateCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    public Integer call() {
        IdReader reader = from.reader(formats, format -> TypedReader.checking(format, formats.all()));
        return ids.process(reader, quiet ? new Silent() : json ? new AsJson() : new AsText(), json);
    }

    /** Times help a person to choose among formats. In a list they would only be many times its size. */
    private Optional<String> timeOf(Reading<?> reading) {
        return ids.readsStdin() ? Optional.empty() : reading.instant().map(Timestamps::print);
    }

    private static final class Silent implements IdList.Report {
        @Override
        public void valid(Verdict.Valid id) {}

        @Override
        public void invalid(Verdict.Invalid id, long line) {}
    }

    private final class AsText implements IdList.Report {
        @Override
        public void valid(Verdict.Valid id) {
            StringJoiner line = new StringJoiner(", ", "valid (", ")");
            for (Reading<?> reading : id.readings()) {
                Optional<String> time = id.readings().size() == 1 ? Optional.empty() : timeOf(reading);
                line.add(time.isEmpty() ? reading.type() : reading.type() + " " + time.get());
            }
            out.line(line.toString());
        }

        @Override
        public void invalid(Verdict.Invalid id, long line) {
            out.line("invalid: " + IdList.at(line) + id.reason());
        }
    }

    private final class AsJson implements IdList.Report {
        private final JsonResults results = ids.jsonResults();
        private final @Nullable String type = formats.chosenName();
        private final Map<List<String>, Json> byTypes = new HashMap<>();

        @Override
        public void valid(Verdict.Valid id) {
            // Without times, all but the ID is the same from line to line, and is most of the output.
            Json rest = ids.readsStdin() ? byTypes.computeIfAbsent(typesOf(id), key -> describe(id)) : describe(id);
            results.add(new Json().put("id", id.id()).putAll(rest));
        }

        private List<String> typesOf(Verdict.Valid id) {
            List<String> types = new ArrayList<>(id.readings().size());
            id.readings().forEach(reading -> types.add(reading.type()));
            return types;
        }

        private Json describe(Verdict.Valid id) {
            Json members = new Json().put("valid", true);
            if (id.readings().size() == 1) {
                return members.put("type", id.readings().get(0).type());
            }
            List<Json> candidates = new ArrayList<>();
            for (Reading<?> reading : id.readings()) {
                Json candidate = new Json().put("type", reading.type());
                timeOf(reading).ifPresent(time -> candidate.put("timestamp", time));
                candidates.add(candidate);
            }
            return members.put("type", null).put("candidates", candidates);
        }

        @Override
        public void invalid(Verdict.Invalid id, long line) {
            results.add(
                    id.addTo(new Json().put("id", id.id()).put("valid", false).put("type", type), line));
        }

        @Override
        public void finish() {
            results.finish();
        }
    }
}
