package dev.flakeid.cli.internal.detect;

import dev.flakeid.FormatNames;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.internal.text.Alphabet;
import java.util.function.Predicate;

/**
 * A cheap look at some text, which spares detection an exception from each format that cannot read it. It only saves
 * time: the format's parser has the last word, and a prefilter must admit all that {@link Detector} would accept.
 */
record DetectionPrefilter(int shortest, int longest, Predicate<String> admits) {
    static final DetectionPrefilter ANY = new DetectionPrefilter(1, InputCleaner.LONGEST, text -> true);

    /** What a flake of a likely time, or an old integer, looks like in a {@code uuid} column. */
    static final DetectionPrefilter STORED_FLAKE = uuid(0, "00000");

    static final DetectionPrefilter LONG_NUMBER = new DetectionPrefilter(14, 20, InputCleaner::isLongNumber);

    /** The prefilter of a format's own text. Of one that the settings declare or adjust, nothing is known. */
    static DetectionPrefilter of(IdFormat<?> format) {
        if (!Formats.all().contains(format)) {
            return ANY;
        }
        return switch (format.name()) {
            case FormatNames.FLAKE -> new DetectionPrefilter(1, 22, DetectionPrefilter::isFlake);
            case FormatNames.SNOWFLAKE,
                    FormatNames.TWITTER,
                    FormatNames.PAYNOW,
                    FormatNames.SONYFLAKE,
                    FormatNames.SONYFLAKE_V2,
                    FormatNames.KESTREL,
                    FormatNames.ICICLE -> numberUpTo(Long.toString(Long.MAX_VALUE));
            case FormatNames.DISCORD, FormatNames.SIDG64 -> numberUpTo(Long.toUnsignedString(-1));
            case FormatNames.INSTAGRAM ->
                new DetectionPrefilter(
                        1, 21, text -> text.startsWith("-") || isNumberUpTo(text, "09223372036854775807"));
            case FormatNames.TSUID -> fixed(11, Alphabet.BASE64URL);
            case FormatNames.APHORA -> fixed(12, Alphabet.BASE64URL);
            case FormatNames.TSID -> fixed(13, Alphabet.CROCKFORD);
            case FormatNames.XID ->
                fixed(20, text -> "0g".indexOf(text.charAt(19)) >= 0 && Alphabet.BASE32HEX.reads(text, 0));
            case FormatNames.NANOID -> fixed(21, Alphabet.BASE64URL);
            case FormatNames.CUID2 -> fixed(24, Alphabet.BASE36);
            case FormatNames.SCRU128 -> fixed(25, Alphabet.BASE36);
            case FormatNames.ULID -> fixed(26, Alphabet.CROCKFORD);
            // Written backwards, so that the zeros above a likely time come last.
            case FormatNames.CLUSTERID -> fixed(26, text -> "0Oo".indexOf(text.charAt(24)) >= 0);
            case FormatNames.TYPEID ->
                new DetectionPrefilter(
                        26,
                        90,
                        text -> text.length() == 26
                                ? Alphabet.CROCKFORD_LOWER.reads(text, 0)
                                : text.charAt(text.length() - 27) == '_');
            case FormatNames.KSUID -> fixed(27, Alphabet.BASE62);
            case FormatNames.UUID1 -> uuid(12, "1");
            case FormatNames.UUID4 -> uuid(12, "4");
            case FormatNames.UUID6 -> uuid(12, "6");
            case FormatNames.UUID7 -> uuid(12, "7");
            case FormatNames.UUID_ASSAF -> uuid(12, "01");
            case FormatNames.TORID -> uuid(0, "000");
            default -> ANY;
        };
    }

    private static boolean isFlake(String text) {
        if (text.length() <= 20 && Alphabet.DECIMAL.reads(text, 0)) {
            return true;
        }
        // More than 18 significant symbols are a time far beyond any likely one.
        return (text.length() == 18 || (text.length() > 18 && text.charAt(0) == '0')) && Alphabet.BASE62.reads(text, 0);
    }

    private static DetectionPrefilter fixed(int length, Alphabet alphabet) {
        return fixed(length, text -> alphabet.reads(text, 0));
    }

    private static DetectionPrefilter fixed(int length, Predicate<String> admits) {
        return new DetectionPrefilter(length, length, admits);
    }

    private static DetectionPrefilter numberUpTo(String highest) {
        return new DetectionPrefilter(1, highest.length(), text -> isNumberUpTo(text, highest));
    }

    private static boolean isNumberUpTo(String text, String highest) {
        return Alphabet.DECIMAL.reads(text, 0) && (text.length() < highest.length() || text.compareTo(highest) <= 0);
    }

    private static DetectionPrefilter uuid(int index, String digits) {
        return new DetectionPrefilter(InputCleaner.COMPACT_UUID, InputCleaner.URN_UUID, text -> {
            if (text.length() != InputCleaner.COMPACT_UUID && text.length() < InputCleaner.STANDARD_UUID) {
                return false;
            }
            for (int i = 0; i < digits.length(); i++) {
                if (InputCleaner.uuidDigit(text, index + i) != digits.charAt(i)) {
                    return false;
                }
            }
            return InputCleaner.isUuid(text);
        });
    }
}
