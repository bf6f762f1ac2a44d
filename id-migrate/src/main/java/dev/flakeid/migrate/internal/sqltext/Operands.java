package dev.flakeid.migrate.internal.sqltext;

import dev.flakeid.migrate.internal.catalog.ColumnName;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Recognises the few kinds of expression that stay right when an ID changes its type. */
final class Operands {
    private static final String[] INTEGER_TYPES = {"integer", "bigint", "smallint"};
    private static final String[] END_OF_SELECT_LIST = {
        "FROM", "WHERE", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT", ")", ";"
    };
    private static final String[] BEFORE_GROUPING = {
        "AND",
        "OR",
        "NOT",
        "WHERE",
        "ON",
        "HAVING",
        "WHEN",
        "THEN",
        "ELSE",
        "SELECT",
        "BY",
        "DISTINCT",
        "CHECK",
        "BETWEEN",
        "FROM"
    };

    enum Type {
        ID,
        AMBIGUOUS,
        /** A whole number that is not negative, or a null. */
        LITERAL,
        OTHER
    }

    /** A literal that would have to be written as an ID, whose value is null for a null with an integer type. */
    record Literal(int start, int end, @Nullable BigInteger value) {}

    /** An expression, from token {@code start} up to but not including {@code end}. */
    record Operand(
            Type type, int start, int end, @Nullable ColumnName column, List<Literal> literals, boolean subquery) {
        boolean isId() {
            return type == Type.ID || type == Type.AMBIGUOUS;
        }

        Operand over(int from, int to) {
            return new Operand(type, from, to, column, literals, subquery);
        }
    }

    private final Tokens tokens;
    private final Scope scope;

    Operands(Tokens tokens, Scope scope) {
        this.tokens = tokens;
        this.scope = scope;
        // Each round learns the columns of one more level of subqueries.
        int rounds = 0;
        boolean changed = true;
        while (changed && rounds++ < tokens.size()) {
            changed = scope.setDerived(derivedColumns());
        }
    }

    /** Returns the operand that starts at this token. */
    Operand at(int start) {
        Token token = tokens.at(start);
        if (token.is("(")) {
            return bracketed(start);
        }
        if (token.is("NULL") || token.kind() == Token.Kind.NUMBER || token.kind() == Token.Kind.STRING) {
            return literal(start);
        }
        if (tokens.isCastOfConstant(start)) {
            Token value = tokens.at(start + 2);
            return literal(start, start + 6, value.is("NULL") ? null : new BigInteger(value.text()));
        }
        if (token.is("coalesce", "ifnull", "nullif", "greatest", "least")
                && tokens.at(start + 1).is("(")) {
            return choice(start);
        }
        return reference(start);
    }

    /** Returns the operand that is the whole of this range. */
    Operand over(Tokens.Span span) {
        Operand operand = at(span.start());
        return operand.end() == span.end() ? operand : other(span.start(), span.end());
    }

    /** Returns the items of the select list that follows this token, without their aliases. */
    List<Operand> selectList(int select) {
        return items(select).stream()
                .map(item -> over(hasAlias(item) ? new Tokens.Span(item.start(), item.end() - 2) : item))
                .toList();
    }

    /** Returns whether this bracket holds the column names of a common table expression. */
    boolean isColumnList(int opener) {
        int closer = tokens.closer(opener);
        return tokens.at(opener).is("(")
                && tokens.at(opener - 2).is("WITH", "RECURSIVE", ",")
                && tokens.at(closer + 1).is("AS")
                && tokens.at(closer + 2).is("(", "MATERIALIZED", "NOT");
    }

    private List<Tokens.Span> items(int select) {
        int start = select + 1;
        if (tokens.at(start).is("DISTINCT")) {
            start = tokens.at(start + 1).is("ON") ? tokens.closer(start + 2) + 1 : start + 1;
        }
        int end = tokens.find(start, tokens.size(), END_OF_SELECT_LIST);
        while (tokens.at(end).is("FROM") && tokens.at(end - 1).is("DISTINCT")) {
            end = tokens.find(end + 1, tokens.size(), END_OF_SELECT_LIST);
        }
        return tokens.split(start, end);
    }

    private boolean hasAlias(Tokens.Span item) {
        return item.end() - item.start() > 2 && tokens.at(item.end() - 2).is("AS");
    }

    private Map<String, Set<Boolean>> derivedColumns() {
        Map<String, Set<Boolean>> columns = new HashMap<>();
        for (int i = 0; i < tokens.size(); i++) {
            if (isColumnList(i)) {
                addDerived(columns, tokens.split(i + 1, tokens.closer(i)), selectList(nextSelect(i)));
            } else if (tokens.at(i).is("SELECT") && tokens.opener(i) >= 0 && !followsSetOperator(i)) {
                addDerived(columns, items(i), selectList(i));
            }
        }
        return columns;
    }

    private void addDerived(Map<String, Set<Boolean>> columns, List<Tokens.Span> names, List<Operand> values) {
        for (int i = 0; i < Math.min(names.size(), values.size()); i++) {
            Operand value = values.get(i);
            // A column that only passes on another subquery's says nothing new, until that one is known to be an ID.
            boolean passedOn = value.column() == null
                    && !value.isId()
                    && IntStream.range(value.start(), value.end())
                            .allMatch(index ->
                                    tokens.isName(index) || tokens.at(index).is("."));
            if (!passedOn) {
                Set<Boolean> kinds = columns.computeIfAbsent(
                        tokens.at(names.get(i).end() - 1).text(), key -> new HashSet<>());
                kinds.add(value.isId());
                kinds.add(value.type() == Type.ID);
            }
        }
    }

    boolean followsSetOperator(int select) {
        int before = select - 1;
        while (tokens.at(before).is("(", "ALL", "DISTINCT")) {
            before--;
        }
        return tokens.at(before).is("UNION", "INTERSECT", "EXCEPT");
    }

    /** Returns the first query inside a bracket, or of the whole text, past any common table expressions. */
    int firstSelectIn(int opener) {
        return tokens.at(opener + 1).is("WITH")
                ? tokens.find(opener + 1, tokens.size(), "SELECT")
                : nextSelect(opener + 1);
    }

    private int nextSelect(int from) {
        int index = from;
        while (index < tokens.size() && !tokens.at(index).is("SELECT")) {
            index++;
        }
        return index;
    }

    private Operand bracketed(int start) {
        int end = tokens.closer(start) + 1;
        if (tokens.at(start + 1).is("SELECT")) {
            List<Operand> items = selectList(start + 1);
            return items.size() == 1 && items.get(0).isId()
                    ? new Operand(items.get(0).type(), start, end, items.get(0).column(), List.of(), true)
                    : other(start, end);
        }
        Token before = tokens.at(start - 1);
        if (before.isIdentifier() && !before.is(BEFORE_GROUPING)) {
            return other(start, end);
        }
        Operand inner = over(new Tokens.Span(start + 1, end - 1));
        if (inner.type() == Type.LITERAL
                && isIntegerCast(end)
                && !inner.literals().isEmpty()) {
            return literal(start, end + 2, inner.literals().get(0).value());
        }
        return inner.over(start, end);
    }

    private Operand literal(int start) {
        Token token = tokens.at(start);
        boolean cast = isIntegerCast(start + 1);
        int end = cast ? start + 3 : start + 1;
        if (token.is("NULL")) {
            return cast ? literal(start, end, null) : new Operand(Type.LITERAL, start, end, null, List.of(), false);
        }
        return token.isDigits() ? literal(start, end, new BigInteger(token.text())) : other(start, end);
    }

    private static Operand literal(int start, int end, @Nullable BigInteger value) {
        return value != null && value.bitLength() > Long.SIZE
                ? other(start, end)
                : new Operand(Type.LITERAL, start, end, null, List.of(new Literal(start, end, value)), false);
    }

    private boolean isIntegerCast(int index) {
        return tokens.at(index).is("::")
                && tokens.at(index + 1).is(INTEGER_TYPES)
                && !tokens.at(index + 2).is("[");
    }

    private Operand choice(int start) {
        int closer = tokens.closer(start + 1);
        List<Operand> choices =
                tokens.split(start + 2, closer).stream().map(this::over).toList();
        boolean ids = choices.stream().anyMatch(choice -> choice.type() == Type.ID)
                && choices.stream()
                        .allMatch(it -> !it.subquery() && (it.type() == Type.ID || it.type() == Type.LITERAL));
        List<Literal> literals =
                choices.stream().flatMap(choice -> choice.literals().stream()).toList();
        return ids ? new Operand(Type.ID, start, closer + 1, null, literals, false) : other(start, closer + 1);
    }

    private Operand reference(int start) {
        boolean row = tokens.at(start).is("new", "old") && tokens.at(start + 1).is(".");
        if (!(row || tokens.isName(start))
                || tokens.at(start - 1).is(".", "::", "AS")
                || scope.declaresRelation(start)) {
            return other(start, start + 1);
        }
        String first = tokens.at(start).text();
        List<String> parts = new ArrayList<>(List.of(row ? first.toLowerCase(Locale.ROOT) : first));
        int end = start + 1;
        while (tokens.at(end).is(".") && tokens.at(end + 1).isIdentifier()) {
            parts.add(tokens.at(end + 1).text());
            end += 2;
        }
        if (tokens.at(end).is("(", ".")) {
            return other(start, end);
        }
        Scope.Meaning meaning = scope.resolve(parts);
        return new Operand(Type.valueOf(meaning.verdict().name()), start, end, meaning.column(), List.of(), false);
    }

    private static Operand other(int start, int end) {
        return new Operand(Type.OTHER, start, end, null, List.of(), false);
    }
}
