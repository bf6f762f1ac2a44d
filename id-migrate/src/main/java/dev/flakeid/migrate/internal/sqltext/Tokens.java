package dev.flakeid.migrate.internal.sqltext;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SQL split into tokens, without its comments, and with its brackets paired. */
public final class Tokens {
    private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$(?:[\\p{L}_][\\p{L}\\p{N}_]*)?\\$");
    private static final Pattern NUMBER = Pattern.compile("\\d+(?:\\.\\d+)?(?:[eE][-+]?\\d+)?");
    private static final Pattern WORD = Pattern.compile("(?:[\\w]|[^\\x00-\\x7f])(?:[\\w$]|[^\\x00-\\x7f])*+");
    private static final Pattern SYMBOL = Pattern.compile("::|<=>|<>|!=|<=|>=|<<|>>|\\|\\||.", Pattern.DOTALL);
    private static final Pattern UNICODE_ESCAPE = Pattern.compile("\\\\(?:\\+(\\p{XDigit}{6})|(\\p{XDigit}{4})|\\\\)");

    private final String source;
    private final SqlSyntax syntax;
    private final boolean backslashesEscape;
    private final List<Token> tokens = new ArrayList<>();
    private final Map<Integer, Integer> closers = new HashMap<>();
    private final List<Integer> openers = new ArrayList<>();

    private Tokens(String source, SqlSyntax syntax, boolean backslashesEscape) {
        this.source = source;
        this.syntax = syntax;
        this.backslashesEscape = backslashesEscape;
    }

    public static Tokens of(String source, SqlSyntax syntax) {
        return of(source, syntax, syntax.backslashesEscape());
    }

    public static Tokens of(String source, SqlSyntax syntax, boolean backslashesEscape) {
        Tokens tokens = new Tokens(source, syntax, backslashesEscape);
        int position = 0;
        while (position < source.length()) {
            position = tokens.read(position);
        }
        tokens.pairBrackets();
        return tokens;
    }

    public List<Token> all() {
        return tokens;
    }

    public int size() {
        return tokens.size();
    }

    public Token at(int index) {
        return index >= 0 && index < tokens.size() ? tokens.get(index) : Token.NONE;
    }

    /** Returns the index of the bracket that closes the one at this index. */
    public int closer(int opener) {
        return closers.getOrDefault(opener, tokens.size());
    }

    /** Returns the index of the bracket that this token is inside, or -1. */
    public int opener(int index) {
        return index < openers.size() ? openers.get(index) : -1;
    }

    /** Returns the index of the first of these keywords or symbols outside brackets, or {@code end}. */
    public int find(int start, int end, String... texts) {
        int index = start;
        while (index < end && !at(index).is(texts)) {
            index = at(index).is("(", "[") ? closer(index) + 1 : index + 1;
        }
        return Math.min(index, end);
    }

    /** The tokens from {@code start} up to but not including {@code end}. */
    public record Span(int start, int end) {}

    /** Splits a range at the commas outside brackets. */
    public List<Span> split(int start, int end) {
        List<Span> items = new ArrayList<>();
        int from = start;
        while (from < end) {
            int comma = find(from, end, ",");
            items.add(new Span(from, comma));
            from = comma + 1;
        }
        return items;
    }

    /** Returns the source of a range. */
    public String text(int start, int end) {
        return start >= end
                ? ""
                : source.substring(
                        at(start).start(), at(Math.min(end, size()) - 1).end());
    }

    /** Returns whether the token may name a column or a table, going by how this server prints definitions. */
    public boolean isName(int index) {
        Token token = at(index);
        return token.kind() == Token.Kind.QUOTED
                || (token.kind() == Token.Kind.WORD && syntax.mayBeBareName(token.text()));
    }

    /** Returns whether this token is among an index's options, as in {@code WITH (fillfactor = 70)}. */
    public boolean isOption(int index) {
        return at(opener(index) - 1).is("WITH");
    }

    /** Returns whether {@code CAST(1 AS BIGINT)} starts here, which is how H2 prints a number beside a wide column. */
    boolean isCastOfConstant(int index) {
        return at(index).is("CAST")
                && ((at(index + 2).kind() == Token.Kind.NUMBER && at(index + 2).isDigits())
                        || at(index + 2).is("NULL"))
                && at(index + 4).is("BIGINT", "INTEGER", "SMALLINT", "TINYINT")
                && at(index + 5).is(")");
    }

    /** Returns the index after the type name that starts here. */
    int skipType(int start) {
        int index = start + 1;
        while (true) {
            if (at(index).is(".")) {
                index += 2;
            } else if (at(index).is("varying", "precision", "without", "time", "zone")
                    || (at(index).is("with") && at(index + 1).is("time"))) {
                index++;
            } else if ((at(index).is("(") && at(index + 1).kind() == Token.Kind.NUMBER)
                    || (at(index).is("[") && at(index + 1).is("]"))) {
                index = closer(index) + 1;
            } else {
                return index;
            }
        }
    }

    private int read(int start) {
        char first = source.charAt(start);

        if (Character.isWhitespace(first)) {
            return start + 1;
        }
        if (syntax.startsLineComment(source, start)) {
            return after("\n", start);
        }
        if (source.startsWith("/*", start)) {
            return after("*/", start + 2);
        }
        if (syntax.quotesString(first)) {
            return quoted(Token.Kind.STRING, start, start, backslashesEscape);
        }
        if (syntax.quotesName(first)) {
            return quoted(Token.Kind.QUOTED, start, start, false);
        }
        if (syntax.hasEscapeStrings() && source.regionMatches(true, start, "E'", 0, 2)) {
            return quoted(Token.Kind.STRING, start, start + 1, true);
        }
        if (source.startsWith("U&\"", start)) {
            return unicodeName(start);
        }
        Matcher dollar = DOLLAR_QUOTE.matcher(source).region(start, source.length());
        if (syntax.hasDollarQuotes() && dollar.lookingAt()) {
            int close = source.indexOf(dollar.group(), dollar.end());
            String body = source.substring(dollar.end(), close < 0 ? source.length() : close);
            return add(Token.Kind.STRING, body, start, after(dollar.group(), dollar.end()));
        }
        Token.Kind kind = first >= '0' && first <= '9'
                ? Token.Kind.NUMBER
                : first > 0x7f || first == '_' || Character.isLetter(first) ? Token.Kind.WORD : Token.Kind.SYMBOL;
        Pattern pattern = kind == Token.Kind.NUMBER ? NUMBER : kind == Token.Kind.WORD ? WORD : SYMBOL;
        Matcher match = pattern.matcher(source).region(start, source.length());
        int end = match.lookingAt() ? match.end() : start + 1;
        return add(kind, source.substring(start, end), start, end);
    }

    private int quoted(Token.Kind kind, int start, int opening, boolean backslashEscapes) {
        char mark = source.charAt(opening);
        StringBuilder text = new StringBuilder();
        int position = opening + 1;
        while (position < source.length()) {
            char c = source.charAt(position++);
            boolean more = position < source.length();
            if (more && ((backslashEscapes && c == '\\') || (c == mark && source.charAt(position) == mark))) {
                text.append(source.charAt(position++));
            } else if (c == mark) {
                break;
            } else {
                text.append(c);
            }
        }
        return add(kind, text.toString(), start, position);
    }

    /** H2 prints a name that is not ASCII as {@code U&"caf\00e9"}. */
    private int unicodeName(int start) {
        int end = quoted(Token.Kind.QUOTED, start, start + 2, false);
        String name = UNICODE_ESCAPE
                .matcher(tokens.remove(tokens.size() - 1).text())
                .replaceAll(escape -> {
                    String hex = escape.group(1) != null ? escape.group(1) : escape.group(2);
                    return Matcher.quoteReplacement(hex == null ? "\\" : Character.toString(Integer.parseInt(hex, 16)));
                });
        return add(Token.Kind.QUOTED, name, start, end);
    }

    private int after(String mark, int from) {
        int found = source.indexOf(mark, from);
        return found < 0 ? source.length() : found + mark.length();
    }

    private int add(Token.Kind kind, String text, int start, int end) {
        tokens.add(new Token(kind, text, start, end));
        return end;
    }

    private void pairBrackets() {
        Deque<Integer> open = new ArrayDeque<>();
        for (int i = 0; i < tokens.size(); i++) {
            if (at(i).is(")", "]") && !open.isEmpty()) {
                closers.put(open.pop(), i);
            }
            openers.add(open.isEmpty() ? -1 : open.getFirst());
            if (at(i).is("(", "[")) {
                open.push(i);
            }
        }
    }
}
