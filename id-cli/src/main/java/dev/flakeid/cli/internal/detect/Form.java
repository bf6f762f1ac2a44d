package dev.flakeid.cli.internal.detect;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import dev.flakeid.TextEncoding;
import dev.flakeid.cli.internal.io.SafeText;
import dev.flakeid.internal.format.FormatErrors;
import dev.flakeid.internal.format.IdForms;
import dev.flakeid.internal.text.Alphabet;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** One way to write the IDs of one format: its own text, what a column holds, or another text encoding. */
public record Form<T>(IdFormat<T> format, String name, Function<String, T> parser, Function<T, String> printer) {
    public static final String TEXT = "text";
    static final String HEX = "hex";
    static final String BYTEA = "bytea";
    static final String UUID_TEXT = "uuid";
    static final String INT = "int";
    public static final String HELP = "text, hex, bytea, uuid, int, or a text encoding such as base62";

    /** For shell completion. */
    public static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return all().iterator();
        }

        private static Stream<String> all() {
            return Stream.concat(Stream.of(TEXT, HEX, BYTEA, UUID_TEXT, INT), TextEncoding.names().stream())
                    .distinct();
        }
    }

    /** Fails at once, rather than for every ID, where the format has no such form. */
    public static <T> Form<T> of(IdFormat<T> format, String typed) {
        String name = typed.toLowerCase(Locale.ROOT);
        if ((name.equals(UUID_TEXT) && format.bits() != 128) || (name.equals(INT) && format.bits() == 0)) {
            throw FormatErrors.unsupported(
                    format,
                    (format.bits() == 0 ? "is only text" : "has " + format.bits() + " bits") + ", so it has no form '"
                            + name + "'. Use text or hex");
        }
        return switch (name) {
            case TEXT -> new Form<>(format, name, format::parse, format::print);
            case HEX, BYTEA -> {
                String mark = name.equals(BYTEA) ? "\\x" : "";
                yield new Form<>(
                        format,
                        name,
                        text -> format.fromBytes(bytes(text)),
                        id -> mark + HexFormat.of().formatHex(format.toBytes(id)));
            }
            case UUID_TEXT ->
                new Form<>(
                        format,
                        name,
                        text -> format.fromUuid(IdForms.parseUuid(text)),
                        id -> format.toUuid(id).toString());
            case INT ->
                new Form<>(
                        format,
                        name,
                        text -> fromNumber(format, text),
                        id -> format.toBigInteger(id).toString());
            default -> {
                IdFormat<T> encoded = format.withText(encoding(name));
                yield new Form<>(format, name, encoded::parse, encoded::print);
            }
        };
    }

    Reading<T> read(String text) {
        return new Reading<>(format, parser.apply(text), !name.equals(TEXT));
    }

    public String print(T id) {
        return printer.apply(id);
    }

    /** Reads hex digits, with or without PostgreSQL's or MariaDB's mark in front. */
    static byte[] bytes(String text) {
        int start = InputCleaner.hexMarkLength(text);
        requireSymbols(Alphabet.HEX, text, start);
        if ((text.length() - start) % 2 != 0) {
            throw new InvalidIdException(ErrorCode.INVALID_LENGTH, text, 0, "it has an odd number of hex digits");
        }
        return HexFormat.of().parseHex(text, start, text.length());
    }

    private static <T> T fromNumber(IdFormat<T> format, String text) {
        if (text.isEmpty()) {
            throw new InvalidIdException(ErrorCode.INVALID_LENGTH, text, 0, "it is empty");
        }
        requireSymbols(Alphabet.DECIMAL, text, 0);
        return format.bits() == Long.SIZE && text.length() < 20
                ? format.fromLong(Long.parseUnsignedLong(text))
                : format.fromBigInteger(new BigInteger(text));
    }

    private static void requireSymbols(Alphabet alphabet, String text, int start) {
        for (int i = start; i < text.length(); i++) {
            alphabet.valueAt(text, i);
        }
    }

    private static TextEncoding encoding(String name) {
        if (!name.startsWith("hex:") && !TextEncoding.names().contains(name)) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "There is no form '" + SafeText.text(name) + "'. Use one of "
                            + String.join(", ", Names.all().toList()) + ", or groups like hex:4-4-4-4");
        }
        return TextEncoding.parse(name);
    }
}
