package dev.flakeid.cli.internal.io;

import java.math.BigInteger;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.Locale;
import picocli.CommandLine.TypeConversionException;

/** Instants as the command reads and writes them. */
public final class Timestamps {
    public static final String HELP = "2024-06-01T12:00:00Z, a date (midnight UTC), Unix milliseconds, or now";

    private static final DateTimeFormatter MILLIS =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private Timestamps() {}

    public static Instant parse(String typed, Clock clock) {
        String text = typed.strip().toUpperCase(Locale.ROOT);
        if (text.equals("NOW")) {
            return clock.instant();
        }
        if (text.matches("[1-9]\\d{0,10}")) {
            throw new TypeConversionException("'" + text + "' would be before 1974 in Unix milliseconds."
                    + " Add 000 to seconds, or write a time such as 2024-06-01T12:00:00Z");
        }
        try {
            if (text.matches("\\d{1,18}")) {
                return Instant.ofEpochMilli(Long.parseLong(text));
            }
            // With a space for the T, and an offset of hours alone, it is what psql prints.
            return text.contains(":")
                    ? OffsetDateTime.parse(text.replace(' ', 'T')).toInstant()
                    : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
        } catch (DateTimeException e) {
            throw new TypeConversionException("'" + SafeText.text(typed) + "' is not an instant. Write " + HELP
                    + ". A time of day needs Z or an offset such as +02:00");
        }
    }

    /** In UTC, with milliseconds always, and finer digits where there are any. */
    public static String print(Instant instant) {
        return instant.get(ChronoField.NANO_OF_SECOND) % 1_000_000 == 0 ? MILLIS.format(instant) : instant.toString();
    }

    /** Unix milliseconds, of which a flake has more than a {@code long}. */
    public static BigInteger millis(Instant instant) {
        return BigInteger.valueOf(instant.getEpochSecond())
                .multiply(BigInteger.valueOf(1000))
                .add(BigInteger.valueOf(instant.getNano() / 1_000_000));
    }
}
