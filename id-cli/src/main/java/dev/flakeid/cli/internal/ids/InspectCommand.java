package dev.flakeid.cli.internal.ids;

import dev.flakeid.Field;
import dev.flakeid.Layout;
import dev.flakeid.cli.internal.detect.Reading;
import dev.flakeid.cli.internal.detect.TypedReader;
import dev.flakeid.cli.internal.detect.Verdict;
import dev.flakeid.cli.internal.io.Json;
import dev.flakeid.cli.internal.io.JsonResults;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.io.Timestamps;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "inspect",
        description = {
            "Shows the format, time, stored bytes and fields of each ID.",
            "Where several formats fit, there is a line for each."
        },
        footer = {
            "  flake inspect 018e5e5c-7c8a-7000-8000-000000000000",
            "  flake inspect -t discord --json 175928847299117063",
            "  psql -Atc 'select id from post' | flake inspect -t flake --stdin"
        })
public final class InspectCommand extends ListCommand {
    /** JavaScript and jq round wider numbers. */
    private static final int EXACT_JSON_BITS = 53;

    @Option(names = "--json", description = JSON_HELP)
    private boolean json;

    public InspectCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    public Integer call() {
        return ids.process(from.reader(formats, TypedReader::trusting), json ? new AsJson() : new AsText(), json);
    }

    private static Json describe(Json object, Reading<?> reading) {
        Optional<Instant> instant = reading.instant();
        Json fields = new Json();
        reading.prefix().ifPresent(prefix -> fields.put("prefix", prefix));
        reading.fields().forEach((name, value) -> fields.put(name, isExact(reading, name) ? value : value.toString()));
        return object.put("type", reading.type())
                .put("hex", reading.hex())
                .put("timestamp", instant.map(Timestamps::print).orElse(null))
                .put("timestamp_ms", instant.map(Timestamps::millis).orElse(null))
                .put("fields", fields);
    }

    /** By the field's width and not its value, so that a field has one JSON type in all IDs. */
    private static boolean isExact(Reading<?> reading, String name) {
        int bits = reading.format().layout().map(Layout::fields).orElse(List.of()).stream()
                .filter(field -> field.name().equals(name))
                .mapToInt(Field::bits)
                .sum();
        return bits <= EXACT_JSON_BITS && !reading.isOldInteger();
    }

    private final class AsText implements IdList.Report {
        @Override
        public void valid(Verdict.Valid id) {
            for (Reading<?> reading : id.readings()) {
                StringJoiner fields = new StringJoiner(" ").setEmptyValue("-");
                reading.prefix().ifPresent(prefix -> fields.add("prefix=" + prefix));
                reading.fields().forEach((name, value) -> fields.add(name + "=" + value));
                String time = reading.instant().map(Timestamps::print).orElse("-");
                out.line(String.join("\t", id.id(), reading.type(), time, reading.hex(), fields.toString()));
            }
        }

        @Override
        public void invalid(Verdict.Invalid id, long line) {
            ids.complain(id, line);
        }
    }

    private final class AsJson implements IdList.Report {
        private final JsonResults results = ids.jsonResults();
        private final @Nullable String type = formats.chosenName();

        @Override
        public void valid(Verdict.Valid id) {
            Json object = new Json().put("id", id.id());
            if (id.readings().size() == 1) {
                results.add(describe(object, id.readings().get(0)));
                return;
            }
            List<Json> candidates = id.readings().stream()
                    .map(reading -> describe(new Json(), reading))
                    .toList();
            results.add(object.put("type", null).put("candidates", candidates));
        }

        @Override
        public void invalid(Verdict.Invalid id, long line) {
            results.add(id.addTo(new Json().put("id", id.id()).put("type", type), line));
        }

        @Override
        public void finish() {
            results.finish();
        }
    }
}
