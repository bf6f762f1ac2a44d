package dev.flakeid.jdbc.internal.postgresql;

import static dev.flakeid.jdbc.internal.postgresql.PgFormat.literal;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.when;

import dev.flakeid.ErrorCode;
import dev.flakeid.TextEncoding;
import dev.flakeid.internal.Access;
import dev.flakeid.internal.text.Alphabet;
import java.math.BigInteger;
import java.util.List;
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
    private static final String TO_LOWER = "t := lower(t);\n";
    private static final String TO_CROCKFORD = "t := translate(upper(t), 'ILO', '110');\n";
    private static final String REVERSE = "t := reverse(t);\n";

    /** Returns an encoding's statements. The function gives the statement that refuses the text with a code. */
    static PgCodec of(TextEncoding encoding, PgFormat format, Function<ErrorCode, String> refuse) {
        Writer codecs = new Writer(format.layout.bits(), refuse);
        List<Integer> groups = Access.get().hexGroups(encoding);
        if (!groups.isEmpty()) {
            return codecs.groupedHex(groups.stream().mapToInt(Integer::intValue).toArray());
        }
        String name = Access.get().name(encoding);
        return switch (name) {
            case "decimal" -> codecs.unpadded(Alphabet.DECIMAL);
            case "decimal-padded" -> codecs.padded(Alphabet.DECIMAL);
            case "hex" -> codecs.padded(Alphabet.HEX).around("", TO_LOWER);
            case "hex-unpadded" -> codecs.unpadded(Alphabet.HEX).around("", TO_LOWER);
            case "base62" -> codecs.padded(Alphabet.BASE62);
            case "crockford" -> codecs.padded(Alphabet.CROCKFORD).around("", TO_CROCKFORD);
            case "crockford-lower" -> codecs.padded(Alphabet.CROCKFORD_LOWER);
            case "crockford-reversed" -> codecs.padded(Alphabet.CROCKFORD).around(REVERSE, REVERSE + TO_CROCKFORD);
            case "base36" -> codecs.unpadded(Alphabet.BASE36).around("", TO_LOWER);
            case "base36-padded" -> codecs.padded(Alphabet.BASE36).around("", TO_LOWER);
            case "base2" -> codecs.unpadded(Alphabet.BASE2);
            case "z-base-32" -> codecs.unpadded(Alphabet.Z_BASE_32);
            case "base58" -> codecs.unpadded(Alphabet.BASE58);
            case "base64" -> codecs.base64OfDigits();
            case "base64url" -> codecs.ofBytes(Alphabet.BASE64URL);
            case "base32hex" -> codecs.ofBytes(Alphabet.BASE32HEX);
            case "push-id" -> codecs.padded(Alphabet.PUSH_ID);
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
        PgCodec unpadded(Alphabet alphabet) {
            return radix(alphabet, 1, alphabet.digitsFor(bits));
        }

        PgCodec padded(Alphabet alphabet) {
            return radix(alphabet, alphabet.digitsFor(bits), alphabet.digitsFor(bits));
        }

        /** As in RFC 4648: whole bytes, and then zeros to fill the last symbol. */
        PgCodec ofBytes(Alphabet alphabet) {
            int byteBits = (bits + 7) / 8 * 8;
            int digits = alphabet.digitsFor(byteBits);
            int spare = 1 << (digits * Integer.numberOfTrailingZeros(alphabet.radix()) - byteBits);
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
            return radix(Alphabet.HEX, digits, digits).around("t := " + pieces + ";\n", ungroup(shapeOf(groups)));
        }

        PgCodec uuid(String spelling) {
            return radix(Alphabet.HEX, 32, 32)
                    .around(
                            spelling,
                            ungroup(".{32}|(urn:uuid:)?" + shapeOf(8, 4, 4, 4, 12))
                                    + "t := regexp_replace(t, '^urn:uuid:', '');\n");
        }

        PgCodec flake() {
            PgCodec base62 = radix(Alphabet.BASE62, 18, 22);
            String outOfRange = "n >= " + PgColumn.powerOfTwo(64);
            return new PgCodec(
                    "IF n < " + PgColumn.powerOfTwo(64) + " THEN\n  t := n;\nELSE\n"
                            + (unpadded(Alphabet.BASE62).print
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
            return unpadded(Alphabet.DECIMAL)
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

        private PgCodec radix(Alphabet alphabet, int shortest, int longest) {
            String symbols = literal(alphabet.text());
            int radix = alphabet.radix();
            String print = alphabet.equals(Alphabet.DECIMAL)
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
    }
}
