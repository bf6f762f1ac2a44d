package dev.flakeid.jdbc.internal.postgresql;

import static dev.flakeid.jdbc.internal.postgresql.PgFormat.literal;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.when;

import dev.flakeid.ErrorCode;
import dev.flakeid.IdFormat;
import dev.flakeid.TypeId;
import dev.flakeid.internal.format.BitModel;
import java.util.List;

/** The two SQL functions between a column's value and one of a format's texts. */
final class PgText {
    private final PgFormat format;
    private final String prefix;
    private final PgCodec codec;

    /** The second format is the first, or its form for text columns. */
    PgText(PgFormat format, IdFormat<?> printer) {
        this.format = format;
        this.prefix = BitModel.of(printer).textPrefix();
        this.codec = PgCodec.of(printer.textEncoding().orElseThrow(), format, code -> format.notAnId(code, "given"));
    }

    List<String> functions(String suffix) {
        String type = format.column.sqlType();
        // A TypeID may hold any UUID.
        String foreign = format.source.type() == TypeId.class ? "" : format.isForeign();
        String toText = format.readId()
                + when(foreign, format.notAnId(ErrorCode.WRONG_FORMAT, "id::text"))
                + "n := " + PgColumn.numberIn(1, format.width) + ";\n"
                + codec.print()
                + "RETURN " + (prefix.isEmpty() ? "" : literal(prefix) + " || ") + "t;\n";
        String fromText = removePrefix()
                + codec.parse()
                + when(
                        "n >= " + PgColumn.powerOfTwo(format.layout.bits()),
                        format.notAnId(ErrorCode.VALUE_OUT_OF_RANGE, "given"))
                + "bits := " + PgColumn.NUMERIC.toBits("n", format.width) + ";\n"
                + when(foreign, format.notAnId(ErrorCode.WRONG_FORMAT, "given"))
                + format.returnId();
        String variables = "n numeric := 0;\nt text COLLATE \"C\" := ";
        return List.of(
                format.pureFunction("to_" + suffix, "id " + type, "text", variables + "'';", toText),
                format.pureFunction("from_" + suffix, "given text", type, variables + "given;", fromText));
    }

    private String removePrefix() {
        return prefix.isEmpty()
                ? ""
                : when("NOT starts_with(t, " + literal(prefix) + ")", format.notAnId(ErrorCode.INVALID_PREFIX, "given"))
                        + "t := substr(t, " + (prefix.length() + 1) + ");\n";
    }
}
