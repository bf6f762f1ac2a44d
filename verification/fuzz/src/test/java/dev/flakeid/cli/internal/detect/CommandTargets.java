package dev.flakeid.cli.internal.detect;

import static dev.flakeid.fuzz.Rules.require;
import static dev.flakeid.fuzz.Rules.same;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.cli.internal.io.Json;
import dev.flakeid.cli.internal.io.LineReader;
import dev.flakeid.cli.internal.io.Timestamps;
import dev.flakeid.cli.internal.options.ConfigFile;
import dev.flakeid.fuzz.Input;
import dev.flakeid.fuzz.Rules;
import dev.flakeid.fuzz.Samples;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.TypeConversionException;

/** The command's own reading. This class is in its package, because little of that is public. */
public final class CommandTargets {
    private static final List<IdFormat<?>> FORMATS = Formats.all();
    private static final Detector QUICK = new Detector(FORMATS);
    private static final Detector THOROUGH = new Detector(FORMATS, prefilter -> DetectionPrefilter.ANY);
    private static final IdReader DETECTING = IdReader.detecting(FORMATS);
    private static final List<List<IdReader>> TYPED =
            FORMATS.stream().map(CommandTargets::readersOf).toList();
    private static final int LONGEST_LINE = 40;

    private CommandTargets() {}

    private static List<IdReader> readersOf(IdFormat<?> format) {
        List<IdReader> readers =
                new ArrayList<>(List.of(TypedReader.trusting(format), TypedReader.checking(format, FORMATS)));
        for (String name : List.of(Form.HEX, Form.UUID_TEXT, Form.INT)) {
            Rules.declared(() -> Form.of(format, name)).map(IdReader::of).ifPresent(readers::add);
        }
        return readers;
    }

    /** No line throws at all: each is valid or has a reason. */
    public static boolean line(Input input) {
        String line = input.text();
        String clean = InputCleaner.clean(line);
        same(clean, InputCleaner.clean(clean), "cleaning twice");
        if (clean.length() <= InputCleaner.LONGEST) {
            same(THOROUGH.detect(clean), QUICK.detect(clean), "a prefilter hid a format");
        }
        Verdict detected = DETECTING.read(line);
        check(detected);
        check(input.second(input.first(TYPED)).read(line));
        if (detected instanceof Verdict.Valid valid) {
            for (Reading<?> reading : valid.readings()) {
                IdReader typed = TYPED.get(FORMATS.indexOf(reading.format())).get(1);
                require(
                        typed.read(valid.id()) instanceof Verdict.Valid,
                        "detected as " + reading.type() + ", but invalid with that --type");
            }
        }
        return detected instanceof Verdict.Valid;
    }

    private static void check(Verdict verdict) {
        if (verdict instanceof Verdict.Invalid invalid) {
            require(isPrintable(invalid.reason()), "a reason that is unsafe to print");
            require(
                    isPrintable(
                            invalid.addTo(new Json().put("id", invalid.id()), 1).toString()),
                    "unsafe JSON");
            return;
        }
        require(isPrintable(verdict.id()), "an ID that is unsafe to print");
        for (Reading<?> reading : ((Verdict.Valid) verdict).readings()) {
            String time = reading.instant().map(Timestamps::print).orElse("");
            require(isPrintable(reading.text() + reading.hex() + reading.fields() + time), "unsafe results");
        }
    }

    private static boolean isPrintable(String text) {
        return text.chars().allMatch(c -> c >= ' ' && c <= '~');
    }

    public static List<Input> lineSeeds() {
        List<Input> seeds = new ArrayList<>();
        for (int i = 0; i < FORMATS.size(); i++) {
            String text = Samples.text(FORMATS.get(i));
            seeds.add(Input.of(i, 0, text));
            seeds.add(Input.of(i, 1, "\ufeff \"{" + text + "}\";"));
            seeds.add(Input.of(i, 2, "\\x" + HexFormat.of().formatHex(Samples.bytes(FORMATS.get(i)))));
        }
        return seeds;
    }

    /** The same bytes as a list and as settings. */
    public static boolean file(Input input) {
        try {
            LineReader lines = new LineReader(new ByteArrayInputStream(input.bytes()), LONGEST_LINE, () -> {});
            for (String line = lines.next(); line != null; line = lines.next()) {
                require(line.length() <= LONGEST_LINE + 1, "a line was not cut");
                require(line.indexOf('\n') < 0 && line.indexOf('\r') < 0, "a line holds a line ending");
            }
        } catch (IOException notText) {
            return false;
        }
        return Rules.declared(() -> ConfigFile.read("file", new ByteArrayInputStream(input.bytes())))
                .isPresent();
    }

    public static List<Input> fileSeeds() {
        String file = "# settings\r\nflake.worker-id = 7\nflake.formats.a.layout: time:41,\\\n worker:\\u0035\r";
        return Stream.of(UTF_8, UTF_16, UTF_16LE)
                .map(charset -> Input.of(0, 0, file.getBytes(charset)))
                .toList();
    }

    public static boolean instant(Input input) {
        Instant instant;
        try {
            instant = Timestamps.parse(input.text(), Samples.CLOCK);
        } catch (TypeConversionException refused) {
            return false;
        }
        Rules.declared(() -> input.first(FORMATS).highest(instant));
        same(instant, Instant.parse(Timestamps.print(instant)), "the instant");
        return true;
    }

    public static List<Input> instantSeeds() {
        return Stream.of("now", "2024-06-01", "2024-06-01T12:00:00.5Z", "2024-06-01 12:00:00+02", "1720000000000")
                .map(text -> Input.of(0, 0, text))
                .toList();
    }
}
