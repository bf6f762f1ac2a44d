package dev.flakeid.internal.settings;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Flake;
import dev.flakeid.FlakeException;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.Snowflake;
import dev.flakeid.TextEncoding;
import dev.flakeid.Ulid;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.format.FormatErrors;
import dev.flakeid.internal.format.Nanoid;
import dev.flakeid.internal.format.TextModel;
import dev.flakeid.spi.Settings;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** The keys under {@code flake.formats.<name>}, which declare a format or adjust one. */
public final class FormatSettings {
    static final String ROOT = "flake.formats.";

    private final Settings settings;
    private final String name;
    private final String prefix;

    public FormatSettings(Settings settings, String name) {
        this.settings = settings;
        this.name = name;
        this.prefix = ROOT + name + ".";
    }

    boolean has(String key) {
        return settings.text(prefix + key).isPresent();
    }

    boolean changesBits() {
        return Stream.of("layout", "epoch", "unit", "monotonic").anyMatch(this::has);
    }

    Optional<IdFormat<?>> base(Function<String, IdFormat<?>> formats) {
        return settings.parsed(
                prefix + "base",
                "the name of a format",
                base -> formats.apply(base).withName(name));
    }

    /** A format of the declared fields alone, if there are any. */
    Optional<IdFormat<?>> declared() {
        return settings.parsed(prefix + "layout", "a list of fields", fields -> {
            Layout layout = Layout.parse(fields);
            return layout.bits() <= Long.SIZE
                    ? IdFormat.of(name, layout, Snowflake.class)
                    : IdFormat.of(name, layout, Flake.class);
        });
    }

    /** The store that issues this format's IDs, unless the application does. */
    public Optional<String> issuingStore() {
        return settings.text(prefix + "generator").map(String::strip).filter(store -> !store.equals("local"));
    }

    IdFormat<?> adjust(IdFormat<?> original) {
        IdFormat<?> format = original;
        format = apply(format, "monotonic", "true or false", this::monotonic);
        if (has("layout") || has("epoch") || has("unit")) {
            format = withLayout(format);
        }
        format = apply(format, "text", "an encoding", (f, text) -> f.withText(TextEncoding.parse(text)));
        format = apply(format, "prefix", "a prefix that the format allows", IdFormat::withPrefix);
        format = apply(format, "length", "a whole number", FormatSettings::length);
        format = apply(format, "alphabet", "an alphabet", FormatSettings::alphabet);
        for (String key : settings.keys()) {
            if (key.startsWith(prefix + "values.")) {
                String field = key.substring((prefix + "values.").length());
                format = apply(
                        format, "values." + field, "a value of that field", (f, value) -> f.withValue(field, value));
            }
        }
        if (has("worker-id")
                && format.layout()
                                .map(layout -> layout.bitsOf(Field.Kind.WORKER))
                                .orElse(0)
                        == 0) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    prefix + "worker-id is set, but that format has no worker field. Remove it");
        }
        return format;
    }

    private IdFormat<?> apply(
            IdFormat<?> format, String key, String expected, BiFunction<IdFormat<?>, String, IdFormat<?>> change) {
        return settings.<IdFormat<?>>parsed(prefix + key, expected, value -> change.apply(format, value))
                .orElse(format);
    }

    /** The three keys are applied together, since Sonyflake rounds its epoch to the final unit. */
    private IdFormat<?> withLayout(IdFormat<?> format) {
        Optional<Layout> fields = settings.parsed(prefix + "layout", "a list of fields", Layout::parse);
        Optional<Instant> epoch = settings.parsed(
                prefix + "epoch",
                "an instant such as 2024-01-01T00:00:00Z, or Unix milliseconds",
                FormatSettings::instant);
        Optional<Duration> unit = settings.duration(prefix + "unit");
        try {
            Layout old = BitModel.of(format).definition().layout();
            return format.withLayout(
                    fields.orElse(old).withEpoch(epoch.orElse(old.epoch())).withUnit(unit.orElse(old.unit())));
        } catch (FlakeException e) {
            throw new FlakeException(e.code(), prefix + "layout, .epoch and .unit cannot be used. " + e.reason(), e);
        }
    }

    private static Instant instant(String text) {
        if (text.matches("-?\\d+")) {
            return Instant.ofEpochMilli(Long.parseLong(text));
        }
        return text.contains("T")
                ? OffsetDateTime.parse(text).toInstant()
                : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
    }

    private IdFormat<?> monotonic(IdFormat<?> format, String value) {
        if (format.type() != Ulid.class) {
            throw FormatErrors.unsupported(format, "is not a ULID, and only those have this choice");
        }
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw new IllegalArgumentException("not a boolean");
        }
        Layout layout = (Boolean.parseBoolean(value) ? Formats.ULID : Formats.randomUlid())
                .layout()
                .orElseThrow();
        return BitModel.of(format).change(definition -> definition.withLayout(layout));
    }

    private static IdFormat<?> length(IdFormat<?> format, String length) {
        TextModel text = textModel(format);
        return text.withScheme(text.scheme().withLength(Integer.parseInt(length)));
    }

    private static IdFormat<?> alphabet(IdFormat<?> format, String alphabet) {
        TextModel text = textModel(format);
        if (text.scheme() instanceof Nanoid nanoid) {
            return text.withScheme(new Nanoid(nanoid.length(), alphabet));
        }
        throw FormatErrors.unsupported(format, "has a fixed alphabet");
    }

    private static TextModel textModel(IdFormat<?> format) {
        if (format instanceof TextModel text) {
            return text;
        }
        throw FormatErrors.unsupported(format, "is neither a Nanoid nor a CUID2");
    }
}
