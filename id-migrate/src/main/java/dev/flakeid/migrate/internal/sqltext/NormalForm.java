package dev.flakeid.migrate.internal.sqltext;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * SQL without what a server changes when it parses its own text again with other ID types: aliases, casts among
 * numbers and among strings, and the brackets that precedence makes needless. A padded ID reads as its number.
 */
public final class NormalForm {
    private static final Pattern PADDED_ID = Pattern.compile("0{16}\\p{XDigit}{16}");
    private static final Set<String> BEFORE_PADDED_ID = Set.of("x", "uuid", "unhex");
    private static final String[] INCIDENTAL_TYPES = {
        "smallint", "integer", "bigint", "numeric", "uuid", "text", "character", "bpchar", "name", "unknown"
    };
    private static final Map<String, Integer> PRECEDENCE =
            Map.of("or", 1, "and", 2, "not", 3, "+", 4, "-", 4, "*", 5, "/", 5, "%", 5);
    private static final Set<String> NOT_ASSOCIATIVE = Set.of("-", "/", "%");

    private final List<String> words = new ArrayList<>();

    private NormalForm() {}

    public static String of(String sql, SqlSyntax syntax) {
        Tokens tokens = Tokens.of(sql, syntax);
        NormalForm form = new NormalForm();
        int index = 0;
        while (index < tokens.size()) {
            index = form.read(tokens, index);
        }
        form.dropNeedlessBrackets();
        return String.join(" ", form.words);
    }

    /** Reads what starts at this token, and returns the index at which to go on. */
    private int read(Tokens tokens, int index) {
        Token token = tokens.at(index);
        // A type with a schema may be the domain of a converted column.
        if (token.is("::")
                && (tokens.at(index + 1).is(INCIDENTAL_TYPES)
                        || tokens.at(index + 2).is("."))) {
            return tokens.skipType(index + 1);
        }
        if (tokens.isCastOfConstant(index)) {
            words.add(tokens.at(index + 2).text().toLowerCase(Locale.ROOT));
            return tokens.closer(index + 1) + 1;
        }
        if (token.is("AS") && tokens.isName(index + 1)) {
            return index + 2;
        }
        switch (token.kind()) {
            case STRING -> addString(token);
            case WORD -> words.add(token.text().toLowerCase(Locale.ROOT));
            case QUOTED -> words.add('"' + token.text() + '"');
            default -> words.add(token.text());
        }
        return index + 1;
    }

    private void addString(Token token) {
        String digits = token.text().replace("-", "");
        if (PADDED_ID.matcher(digits).matches()) {
            int before = words.size() - (at(words.size() - 1).equals("(") ? 2 : 1);
            if (BEFORE_PADDED_ID.contains(at(before))) {
                words.remove(before);
            }
            words.add(new BigInteger(digits, 16).toString());
        } else {
            words.add(token.isDigits() ? token.text() : "'" + token.text() + "'");
        }
    }

    /** Goes from the inside out. A pair that stays is written with braces. */
    private void dropNeedlessBrackets() {
        for (int open = words.lastIndexOf("(");
                open >= 0;
                open = words.subList(0, open).lastIndexOf("(")) {
            int length = words.subList(open, words.size()).indexOf(")");
            if (length > 0 && changesGrouping(open, open + length)) {
                words.set(open, "{");
                words.set(open + length, "}");
            } else if (length > 0) {
                words.remove(open + length);
                words.remove(open);
            }
        }
    }

    private boolean changesGrouping(int open, int close) {
        int weakest = Integer.MAX_VALUE;
        int depth = 0;
        for (String word : words.subList(open + 1, close)) {
            depth += word.equals("{") ? 1 : word.equals("}") ? -1 : 0;
            if (depth == 0) {
                weakest = Math.min(weakest, PRECEDENCE.getOrDefault(word, Integer.MAX_VALUE));
            }
        }
        int before = PRECEDENCE.getOrDefault(at(open - 1), 0);
        return before > weakest
                || PRECEDENCE.getOrDefault(at(close + 1), 0) > weakest
                || (before == weakest && NOT_ASSOCIATIVE.contains(at(open - 1)));
    }

    private String at(int index) {
        return index >= 0 && index < words.size() ? words.get(index) : "";
    }
}
