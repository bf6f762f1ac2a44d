package dev.flakeid.internal.layout;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.Layout;
import dev.flakeid.internal.Access;
import dev.flakeid.internal.text.TextCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the fields of a layout's text: see {@link Layout#parse}. */
public final class LayoutParser {
    private static final Pattern FIELD =
            Pattern.compile("(?:([A-Za-z][\\w-]*)\\s*=\\s*)?([a-z-]+)(?:\\(([^()]*)\\))?\\s*:\\s*(\\d{1,3})");
    private static final Pattern LABEL = Pattern.compile("([A-Za-z_][\\w-]*)(?:\\s*=\\s*(\\d{1,18}))?");

    private LayoutParser() {}

    public static List<Field> parse(String text) {
        if (text.length() > TextCodec.MAX_TEXT_LENGTH) {
            throw new FlakeException(ErrorCode.INVALID_LAYOUT, "A layout's text has at most 1,024 characters");
        }
        List<Field> fields = new ArrayList<>();
        for (String field : text.split(",", -1)) {
            fields.add(field(field.strip()));
        }
        return fields;
    }

    private static Field field(String text) {
        Matcher field = FIELD.matcher(text);
        if (!field.matches()) {
            throw refused(text, "write a field like time:41, shard=worker:10 or type=enum(user|post):2");
        }
        Kind kind = Arrays.stream(Kind.values())
                .filter(candidate -> Fields.keyword(candidate).equals(field.group(2)))
                .findFirst()
                .orElseThrow(() -> refused(
                        text,
                        "'" + field.group(2) + "' is not one of "
                                + Arrays.stream(Kind.values())
                                        .map(Fields::keyword)
                                        .toList()));
        String name = field.group(1) == null ? Fields.keyword(kind) : field.group(1);
        String argument = field.group(3) == null ? "" : field.group(3).strip();
        int bits = Integer.parseInt(field.group(4));
        if (kind == Kind.ENUM) {
            return Access.get().newField(name, kind, bits, Fields.IN_ORDER, labels(text, argument));
        }
        if (argument.isEmpty() && kind != Kind.CONSTANT) {
            return Access.get().newField(name, kind, bits, Fields.IN_ORDER, Map.of());
        }
        if (kind != Kind.CONSTANT && kind != Kind.TIME) {
            throw refused(text, "a " + Fields.keyword(kind) + " field takes nothing in brackets");
        }
        if (!argument.matches("\\d{1,18}")) {
            throw refused(text, "it needs a whole number in brackets, like " + Fields.keyword(kind) + "(1):" + bits);
        }
        return Access.get().newField(name, kind, bits, Long.parseLong(argument), Map.of());
    }

    private static Map<String, Long> labels(String field, String text) {
        Map<String, Long> labels = new LinkedHashMap<>();
        long next = 0;
        for (String choice : text.split("\\|", -1)) {
            Matcher label = LABEL.matcher(choice.strip());
            if (!label.matches()) {
                throw refused(field, "list its names like enum(user|post) or enum(user=1|post=5)");
            }
            long value = label.group(2) == null ? next : Long.parseLong(label.group(2));
            if (labels.put(label.group(1), value) != null) {
                throw refused(field, "it lists '" + label.group(1) + "' twice");
            }
            next = value + 1;
        }
        return labels;
    }

    private static FlakeException refused(String field, String problem) {
        return new FlakeException(ErrorCode.INVALID_LAYOUT, "The field '" + field + "' cannot be read: " + problem);
    }
}
