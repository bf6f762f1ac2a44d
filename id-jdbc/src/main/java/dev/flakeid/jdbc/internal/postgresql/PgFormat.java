package dev.flakeid.jdbc.internal.postgresql;

import dev.flakeid.ClusterId;
import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.internal.format.FormatErrors;
import dev.flakeid.internal.layout.NamedFields;
import dev.flakeid.internal.layout.SplitField;
import dev.flakeid.jdbc.internal.dialect.PostgresqlDialect;
import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** A format as its SQL functions see it. They all hold an ID in a bit string named {@code bits}. */
final class PgFormat {
    /** PostgreSQL would cut a function's name after 63 bytes. */
    private static final int LONGEST_NAME = 63 - "_from_column_text".length();

    final IdFormat<?> source;
    final Layout layout;
    final PgColumn column;
    final int width;
    final Optional<String> schema;

    /** The layout's constants in their places, and zeros elsewhere. */
    final BigInteger constants;

    /** The bits that are the same in all IDs: the constants, and any above the layout. */
    final BigInteger fixedMask;

    PgFormat(IdFormat<?> source, Optional<String> schema) {
        this.source = source;
        this.schema = schema;
        this.layout = source.layout()
                .orElseThrow(() -> unsupported("is only text, so there is nothing for SQL functions to convert"));
        if (source.type() == ClusterId.class) {
            throw unsupported("is stored little-endian, which the SQL functions do not read");
        }
        if (source.name().length() > LONGEST_NAME) {
            throw unsupported("needs a name of at most " + LONGEST_NAME + " characters to name SQL functions");
        }
        this.column = PgColumn.of(source);
        this.width = source.bits();
        this.constants = new NamedFields(layout).constants();
        BigInteger above = PgColumn.powerOfTwo(width).subtract(PgColumn.powerOfTwo(layout.bits()));
        this.fixedMask = above.or(maskOf(Kind.CONSTANT));
    }

    static String literal(String text) {
        return PostgresqlDialect.INSTANCE.literal(text);
    }

    /** Quotes a body with a tag that no name or prefix inside it can end. */
    static String dollarQuoted(String tag, String body) {
        String unused = tag;
        while (body.contains("$" + unused + "$")) {
            unused += "_";
        }
        return "$" + unused + "$\n" + body + "$" + unused + "$";
    }

    /** A statement that raises an error whose message is a text expression, after the library's code. */
    static String raise(ErrorCode code, String condition, String message) {
        return "RAISE " + condition + " USING MESSAGE = '[" + code + "] ' || " + message + ";";
    }

    /** Lines that run a statement where a condition holds, or nothing for an empty condition. */
    static String when(String condition, String statement) {
        return condition.isEmpty() ? "" : "IF " + condition + " THEN\n  " + statement + "\nEND IF;\n";
    }

    static String block(String declarations, String statements) {
        return "DECLARE\n" + declarations.indent(2) + "BEGIN\n" + statements.indent(2) + "END\n";
    }

    String localName(String suffix) {
        return source.name().replace('-', '_') + "_" + suffix;
    }

    String name(String suffix) {
        return schema.map(name -> PostgresqlDialect.INSTANCE.quote(name) + ".").orElse("")
                + PostgresqlDialect.INSTANCE.quote(localName(suffix));
    }

    String header(String suffix, String parameter, String returns, String traits) {
        return "CREATE OR REPLACE FUNCTION " + name(suffix) + "(" + parameter + ") RETURNS " + returns
                + "\nLANGUAGE plpgsql " + traits + " AS ";
    }

    /** A function that calls no other of ours, and so works under any search path, as during a restore. */
    String pureFunction(String suffix, String parameter, String returns, String declarations, String statements) {
        return header(suffix, parameter, returns, "IMMUTABLE STRICT PARALLEL SAFE")
                + dollarQuoted("flake", body(declarations, statements));
    }

    String body(String declarations, String statements) {
        return block("bits bit(" + width + ");\n" + declarations, statements);
    }

    /** Statements that read the parameter {@code id}. */
    String readId() {
        return when(column.misfit("id", width), notAnId(ErrorCode.VALUE_OUT_OF_RANGE, "id::text")) + "bits := "
                + column.toBits("id", width) + ";\n";
    }

    String returnId() {
        return "RETURN " + column.fromBits(width) + ";\n";
    }

    /** A condition that holds where the fixed bits are another format's; empty if none is fixed. */
    String isForeign() {
        return fixedMask.signum() == 0 ? "" : "bits & " + bitsLiteral(fixedMask) + " <> " + bitsLiteral(constants);
    }

    String notAnId(ErrorCode code, String text) {
        return raise(
                code,
                "invalid_text_representation",
                "quote_literal(left(" + text + ", 100)) || " + literal(" is not an ID of '" + source.name() + "'"));
    }

    String bitsLiteral(BigInteger value) {
        String digits = value.toString(16);
        return "X'" + "0".repeat(width / 4 - digits.length()) + digits + "'";
    }

    /** A statement that sets {@code bits} to a template, with each of these kinds filled from a positive bigint. */
    String compose(BigInteger template, Map<Kind, String> numbers) {
        StringJoiner pieces = new StringJoiner(" || ");
        int zeros = width - layout.bits();
        for (Field field : layout.fields()) {
            String number = numbers.get(field.kind());
            int offset = offsetOf(field);
            if (number == null || offset >= Long.SIZE) {
                zeros += field.bits();
                continue;
            }
            if (zeros > 0) {
                pieces.add("0::bit(" + zeros + ")");
                zeros = 0;
            }
            pieces.add((offset == 0 ? number : "(" + number + " >> " + offset + ")") + "::bit(" + field.bits() + ")");
        }
        if (zeros > 0) {
            pieces.add("0::bit(" + zeros + ")");
        }
        return "bits := " + (template.signum() == 0 ? pieces : "(" + pieces + ") | " + bitsLiteral(template)) + ";\n";
    }

    /** The lowest bit that a field holds of the one number that all fields of its kind make up. */
    int offsetOf(Field field) {
        return SplitField.of(layout, field.kind()).offsetOf(field);
    }

    /** The bits of an ID that fields of this kind take up. */
    BigInteger maskOf(Kind kind) {
        return SplitField.of(layout, kind).mask();
    }

    FlakeException unsupported(String problem) {
        return FormatErrors.unsupported(source, problem);
    }
}
