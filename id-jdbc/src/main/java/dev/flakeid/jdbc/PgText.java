package dev.flakeid.jdbc;

import static dev.flakeid.jdbc.PgFormat.literal;
import static dev.flakeid.jdbc.PgFormat.when;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.TextEncoding;
import dev.flakeid.TypeId;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The two SQL functions between a column's value and one of a format's texts. */
final class PgText {
    private final PgFormat format;
    private final String prefix;
    private final PgCodec codec;

    /** The second format is the first, or its form for text columns. */
    PgText(PgFormat format, IdFormat<?> printer) {
        this.format = format;
        IdFormat<?> bare = printer.withPrefix("");
        String whole = samples(printer).get(0);
        this.prefix = whole.substring(0, whole.length() - samples(bare).get(0).length());
        this.codec = PgCodec.of(encodingOf(bare), format, code -> format.notAnId(code, "given"));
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

    /** A format does not tell its encoding, so this finds the one that prints what it does. */
    private TextEncoding encodingOf(IdFormat<?> bare) {
        List<String> texts = samples(bare);
        List<TextEncoding> candidates = new ArrayList<>();
        TextEncoding.names().forEach(name -> candidates.add(TextEncoding.parse(name)));
        if (texts.get(0).matches("[0-9a-f]{1,40}(-[0-9a-f]{1,40})*")) {
            candidates.add(TextEncoding.groupedHex(Arrays.stream(texts.get(0).split("-"))
                    .mapToInt(String::length)
                    .toArray()));
        }
        return candidates.stream()
                .filter(encoding -> withText(bare, encoding).map(this::samples).equals(Optional.of(texts)))
                .min(Comparator.comparing(encoding -> !bare.withText(encoding).equals(bare)))
                .orElseThrow(() -> format.unsupported("has a text that the SQL functions do not write"));
    }

    private static Optional<IdFormat<?>> withText(IdFormat<?> bare, TextEncoding encoding) {
        try {
            return Optional.of(bare.withText(encoding));
        } catch (FlakeException tooNarrow) {
            return Optional.empty();
        }
    }

    private <T> List<String> samples(IdFormat<T> printer) {
        BigInteger highest = PgColumn.powerOfTwo(format.width).subtract(BigInteger.ONE);
        return Stream.of(BigInteger.ZERO, highest, highest.divide(BigInteger.valueOf(1009)))
                .map(number -> number.andNot(format.fixedMask).or(format.constants))
                .map(number -> printer.print(printer.fromBigInteger(number)))
                .toList();
    }
}
