package dev.flakeid.spi;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code flake.*} settings, read with errors that name the key, its value and what was expected. Immutable. */
public final class Settings {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,12})\\s*([a-z\u00b5]+)");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "ns", ChronoUnit.NANOS,
            "us", ChronoUnit.MICROS,
            "\u00b5s", ChronoUnit.MICROS,
            "ms", ChronoUnit.MILLIS,
            "s", ChronoUnit.SECONDS,
            "m", ChronoUnit.MINUTES,
            "h", ChronoUnit.HOURS,
            "d", ChronoUnit.DAYS);
    private static final Duration LONGEST = Duration.ofDays(36_525);

    private final Map<String, String> values = new TreeMap<>();

    private Settings() {}

    /** Returns the entries whose key starts with {@code flake.}, as text. Other keys, and null values, are passed over. */
    public static Settings of(Map<?, ?> entries) {
        Settings settings = new Settings();
        entries.forEach((key, value) -> {
            if (key instanceof String name && name.startsWith("flake.") && value != null) {
                settings.values.put(name, value.toString());
            }
        });
        return settings;
    }

    /** Returns the keys that are set, in order. */
    public Set<String> keys() {
        return Collections.unmodifiableSet(values.keySet());
    }

    /** Returns a value exactly as it was given, which a password needs. */
    public Optional<String> text(String key) {
        return Optional.ofNullable(values.get(key));
    }

    /**
     * Returns a value as a parser reads it, without surrounding spaces. Errors show the value, so this is not for secrets.
     *
     * @param expected completes "it must be ...", where the parser throws anything but a {@link FlakeException}
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if the parser throws, or with the parser's own code
     *     if it has one
     */
    public <V> Optional<V> parsed(String key, String expected, Function<String, V> parser) {
        return text(key).map(value -> {
            try {
                return parser.apply(value.strip());
            } catch (FlakeException e) {
                throw new FlakeException(e.code(), key + " is '" + value + "'. " + e.reason(), e);
            } catch (RuntimeException e) {
                throw new FlakeException(
                        ErrorCode.INVALID_SETTING, key + " is '" + value + "', but it must be " + expected, e);
            }
        });
    }

    /**
     * Returns one of these lower-case words, given in either case.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if the value is another
     */
    public Optional<String> choice(String key, String... words) {
        List<String> choices = List.of(words);
        return parsed(key, "one of " + choices, value -> choices.get(choices.indexOf(value.toLowerCase(Locale.ROOT))));
    }

    /**
     * Returns a duration such as {@code 250ms}, {@code 30s} or {@code PT5M}. Only {@code 0} may go without a unit.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if the value is not a duration from zero to 100
     *     years
     */
    public Optional<Duration> duration(String key) {
        return parsed(key, "a duration such as 250ms, 30s or 5m, of at most 100 years", Settings::parseDuration);
    }

    private static Duration parseDuration(String text) {
        Matcher simple = DURATION.matcher(text.equals("0") ? "0s" : text);
        ChronoUnit unit = simple.matches() ? UNITS.get(simple.group(2)) : null;
        Duration duration = unit == null ? Duration.parse(text) : Duration.of(Long.parseLong(simple.group(1)), unit);
        if (duration.isNegative() || duration.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException("out of range");
        }
        return duration;
    }
}
