package dev.flakeid.jdbc.internal.postgresql;

import static dev.flakeid.jdbc.internal.postgresql.PgFormat.literal;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.when;

import dev.flakeid.ErrorCode;
import dev.flakeid.TextEncoding;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A {@link TextEncoding} as PL/pgSQL, between the unsigned numeric {@code n} and the text {@code t}.
 *
 * @param print statements that set {@code t}, which starts empty
 * @param parse statements that set {@code n}, which starts at 0
 */
record PgCodec(String print, String parse) {
    private static final String DIGITS = "0123456789";
    private static final String UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private static final String LOWER = UPPER.toLowerCase(Locale.ROOT);
    private static final String CROCKFORD = DIGITS + "ABCDEFGHJKMNPQRSTVWXYZ";
    private static final String BASE62 = DIGITS + UPPER + LOWER;
    private static final String HEX = DIGITS + "abcdef";
    private static final String TO_LOWER = "t := lower(t);\n";
    private static final String TO_CROCKFORD = "t := translate(upper(t), 'ILO', '110');\n";
    private static final String REVERSE = "t := reverse(t);\n";

    /** Returns an encoding's statements. The function gives the statement that refuses the text with a code. */
    static PgCodec of(TextEncoding encoding, PgFormat format, Function<ErrorCode, String> refuse) {
        Writer codecs = new Writer(format.layout.bits(), refuse);
        String name = encoding.toString();
        if (name.startsWith("hex:")) {
            return codecs.groupedHex(Arrays.stream(name.substring(4).split("-"))
                    .mapToInt(Integer::parseInt)
                    .toArray());
        }
        return switch (name) {
            case "decimal" -> codecs.unpadded(DIGITS);
            case "decimal-padded" -> codecs.padded(DIGITS);
            case "hex" -> codecs.padded(HEX).around("", TO_LOWER);
            case "hex-unpadded" -> codecs.unpadded(HEX).around("", TO_LOWER);
            case "base62" -> codecs.padded(BASE62);
            case "crockford" -> codecs.padded(CROCKFORD).around("", TO_CROCKFORD);
            case "crockford-lower" -> codecs.padded(CROCKFORD.toLowerCase(Locale.ROOT));
            case "crockford-reversed" -> codecs.padded(CROCKFORD).around(REVERSE, REVERSE + TO_CROCKFORD);
            case "base36" -> codecs.unpadded(DIGITS + LOWER).around("", TO_LOWER);
            case "base36-padded" -> codecs.padded(DIGITS + LOWER).around("", TO_LOWER);
            case "base2" -> codecs.unpadded("01");
            case "z-base-32" -> codecs.unpadded("ybndrfg8ejkmcpqxot1uwisza345h769");
            case "base58" -> codecs.unpadded((DIGITS + LOWER + UPPER).replaceAll("[0lIO]", ""));
            case "base64" -> codecs.base64OfDigits();
            case "base64url" -> codecs.ofBytes(UPPER + LOWER + DIGITS + "-_");
            case "base32hex" -> codecs.ofBytes(DIGITS + LOWER.substring(0, 22));
            case "push-id" -> codecs.padded("-" + DIGITS + UPPER + "_" + LOWER);
            case "uuid" -> codecs.uuid("t := t::uuid;\n");
            case "uuid-compact" -> codecs.uuid("");
            case "uuid-urn" -> codecs.uuid("t := 'urn:uuid:' || t::uuid;\n");
            case "flake" -> new Writer(128, refuse).flake();
            case "signed-decimal" -> new Writer(64, refuse).signedDecimal();
            default -> throw format.unsupported("has the text '" + name + "', which the SQL functions do not write");
        };
    }

    private PgCodec around(String afterPrinting, String beforeParsing) {
        return new PgCodec(print + afterPrinting, beforeParsing + parse);
    }

    private record Writer(int bits, Function<ErrorCode, String> refuse) {
        PgCodec unpadded(String alphabet) {
            return radix(alphabet, 1, digitsOf(alphabet, bits));
        }

        PgCodec padded(String alphabet) {
            return radix(alphabet, digitsOf(alphabet, bits), digitsOf(alphabet, bits));
        }

        /** As in RFC 4648: whole bytes, and then zeros to fill the last symbol. */
        PgCodec ofBytes(String alphabet) {
            int byteBits = (bits + 7) / 8 * 8;
            int digits = digitsOf(alphabet, byteBits);
            int spare = 1 << (digits * Integer.numberOfTrailingZeros(alphabet.length()) - byteBits);
            PgCodec number = radix(alphabet, digits, digits);
            return new PgCodec(
                    "n := n * " + spare + ";\n" + number.print,
                    number.parse
                            + when("mod(n, " + spare + ") <> 0", refuse.apply(ErrorCode.INVALID_CHARACTER))
                            + "n := div(n, " + spare + ");\n");
        }

        PgCodec groupedHex(int... groups) {
            int digits = IntStream.of(groups).sum();
            int[] starts = IntStream.range(0, groups.length)
                    .map(group -> 1 + IntStream.of(groups).limit(group).sum())
                    .toArray();
            String pieces = IntStream.range(0, groups.length)
                    .mapToObj(group -> "substr(t, " + starts[group] + ", " + groups[group] + ")")
                    .collect(Collectors.joining(" || '-' || "));
            return radix(HEX, digits, digits).around("t := " + pieces + ";\n", ungroup(shapeOf(groups)));
        }

        PgCodec uuid(String spelling) {
            return radix(HEX, 32, 32)
                    .around(
                            spelling,
                            ungroup(".{32}|(urn:uuid:)?" + shapeOf(8, 4, 4, 4, 12))
                                    + "t := regexp_replace(t, '^urn:uuid:', '');\n");
        }

        PgCodec flake() {
            PgCodec base62 = radix(BASE62, 18, 22);
            String outOfRange = "n >= " + PgColumn.powerOfTwo(64);
            return new PgCodec(
                    "IF n < " + PgColumn.powerOfTwo(64) + " THEN\n  t := n;\nELSE\n"
                            + (unpadded(BASE62).print
                                            + when("length(t) < 18 OR t ~ '^[0-9]+$'", "t := lpad(t, 22, '0');"))
                                    .indent(2)
                            + "END IF;\n",
                    "IF t ~ '^[0-9]{1,20}$' THEN\n  n := t::numeric;\n"
                            + when(outOfRange, refuse.apply(ErrorCode.VALUE_OUT_OF_RANGE))
                                    .indent(2)
                            + "ELSE\n" + base62.parse.indent(2) + "END IF;\n");
        }

        PgCodec signedDecimal() {
            BigInteger half = PgColumn.powerOfTwo(63);
            BigInteger whole = PgColumn.powerOfTwo(64);
            return new PgCodec(
                    "t := n - div(n, " + half + ") * " + whole + ";\n",
                    when("t !~ '^-?[0-9]{1,20}$' OR t ~ '^-0+$'", refuse.apply(ErrorCode.INVALID_CHARACTER))
                            + when(
                                    "t::numeric < -" + half + " OR t::numeric >= " + half,
                                    refuse.apply(ErrorCode.VALUE_OUT_OF_RANGE))
                            + "n := mod(t::numeric + " + whole + ", " + whole + ");\n");
        }

        PgCodec base64OfDigits() {
            String symbol = "[A-Za-z0-9+/]";
            String canonical = "^(%1$s{4})*(%1$s{2}[AEIMQUYcgkosw048]=|%1$s[AQgw]==)?$".formatted(symbol);
            return unpadded(DIGITS)
                    .around(
                            "t := encode(t::bytea, 'base64');\n",
                            when("t !~ '" + canonical + "'", refuse.apply(ErrorCode.INVALID_CHARACTER))
                                    + "t := encode(decode(t, 'base64'), 'escape');\n");
        }

        private String ungroup(String shape) {
            return TO_LOWER
                    + when("t !~ '^(" + shape + ")$'", refuse.apply(ErrorCode.INVALID_LENGTH))
                    + "t := replace(t, '-', '');\n";
        }

        private PgCodec radix(String alphabet, int shortest, int longest) {
            String symbols = literal(alphabet);
            int radix = alphabet.length();
            String print = alphabet.equals(DIGITS)
                    ? "t := lpad(n::text, greatest(" + shortest + ", length(n::text)), '0');\n"
                    : """
                    WHILE n > 0 OR length(t) < %s LOOP
                      t := substr(%s, mod(n, %s)::int + 1, 1) || t;
                      n := div(n, %3$s);
                    END LOOP;
                    """.formatted(shortest, symbols, radix);
            String parse = when(
                            "length(t) NOT BETWEEN " + shortest + " AND " + longest,
                            refuse.apply(ErrorCode.INVALID_LENGTH))
                    + when("translate(t, " + symbols + ", '') <> ''", refuse.apply(ErrorCode.INVALID_CHARACTER))
                    + """
                    FOR i IN 1..length(t) LOOP
                      n := n * %s + strpos(%s, substr(t, i, 1)) - 1;
                    END LOOP;
                    """.formatted(radix, symbols);
            return new PgCodec(print, parse);
        }

        private static String shapeOf(int... groups) {
            return IntStream.of(groups).mapToObj(size -> "[^-]{" + size + "}").collect(Collectors.joining("-"));
        }

        private static int digitsOf(String alphabet, int bits) {
            int digits = 1;
            while (BigInteger.valueOf(alphabet.length()).pow(digits).bitLength() <= bits) {
                digits++;
            }
            return digits;
        }
    }
}
