package dev.flakeid.migrate.internal.sqltext;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.sqltext.Operands.Operand;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * How one view, check, index, policy or trigger uses the IDs. Selecting, grouping, sorting and comparing IDs is safe,
 * and so is comparing them with whole numbers once those are rewritten. Any other use is a doubt for the user to settle.
 */
public final class IdUsage {
    private static final String[] COMPARISONS = {"=", "<>", "!=", "<", ">", "<=", ">=", "<=>"};
    private static final String[] PUNCTUATION = {",", "(", ")", "[", "]", ";"};
    private static final String[] WORD_OPERATORS = {"MOD", "DIV", "LIKE", "REGEXP", "RLIKE", "OPERATOR"};
    private static final String[] TRUTH_OR_CHOICE = {
        "CASE", "WHEN", "THEN", "ELSE", "WHERE", "AND", "OR", "NOT", "HAVING", "BETWEEN", "LIMIT", "OFFSET"
    };
    private static final String[] TAKE_ANY_TYPE = {
        "count", "INCLUDE", "UNIQUE", "KEY", "ROLLUP", "CUBE", "SETS", "GROUPING", "BY", "ON"
    };
    private static final String[] NARROW_TYPES = {"integer", "int", "smallint", "real", "double", "float"};

    /** A use that may be wrong for a uuid, and perhaps for a {@code bigint} too. */
    private record Doubt(String sql, boolean evenForBigint) {}

    private final Tokens tokens;
    private final Scope scope;
    private final Operands operands;
    private final Set<String> routines;
    private final Map<Integer, Operand> byEnd = new HashMap<>();
    private final Set<Doubt> doubts = new LinkedHashSet<>();
    private final Map<Integer, Operands.Literal> literals = new TreeMap<>(Comparator.reverseOrder());
    private final Map<ColumnName, ColumnName> joins = new HashMap<>();
    private boolean wholeRows;
    private boolean upperBound;

    public IdUsage(Tokens tokens, Scope scope, Set<String> routines) {
        this.tokens = tokens;
        this.scope = scope;
        this.operands = new Operands(tokens, scope);
        this.routines = routines;
        int index = 0;
        while (index < tokens.size()) {
            index = examine(index);
        }
    }

    /** The pieces of SQL that may go wrong on this route. */
    public List<String> doubts(Route route) {
        return doubts.stream()
                .filter(doubt -> route == Route.UUID || doubt.evenForBigint())
                .map(Doubt::sql)
                .distinct()
                .toList();
    }

    /** Returns the source with each number that is compared with an ID written by this function. */
    public String rewrite(String source, Function<BigInteger, String> idLiteral) {
        StringBuilder sql = new StringBuilder(source);
        literals.values()
                .forEach(literal -> sql.replace(
                        tokens.at(literal.start()).start(),
                        tokens.at(literal.end() - 1).end(),
                        literal.value() == null ? "NULL" : idLiteral.apply(literal.value())));
        return sql.toString();
    }

    /** The other columns that are compared with an ID, each with that ID. */
    public Map<ColumnName, ColumnName> joins() {
        return joins;
    }

    public Set<TableName> relations() {
        return scope.relations();
    }

    /** Whether a row with IDs is used as one value, as in {@code to_jsonb(t)}. */
    public boolean usesWholeRows() {
        return wholeRows;
    }

    /** Whether an ID must be below some number, which no flake is. */
    public boolean hasUpperBound() {
        return upperBound;
    }

    /** For each column of the outermost query, whether it is an ID. */
    public List<Boolean> outputs() {
        return operands.selectList(operands.firstSelectIn(-1)).stream()
                .map(Operand::isId)
                .toList();
    }

    /** Examines what starts at this token, and returns the index at which to go on. */
    private int examine(int index) {
        if (tokens.isOption(index)) {
            return index + 1;
        }
        if (operands.isColumnList(index)) {
            return tokens.closer(index) + 1;
        }
        if (tokens.at(index).is("SELECT") && operands.followsSetOperator(index)) {
            examineSetOperation(index);
        }
        if (tokens.at(index + 1).is(".") && tokens.at(index + 2).is("*")) {
            wholeRows |= scope.holdsIds(tokens.at(index).text());
        }
        Operand operand = operands.at(index);
        if (operand.type() == Operands.Type.OTHER && operand.column() == null) {
            return index + 1;
        }
        byEnd.putIfAbsent(operand.end(), operand);
        if (operand.isId()) {
            keepLiterals(operand);
            if (!isSafe(operand)) {
                doubt(operand);
            }
        }
        return operand.subquery() ? index + 1 : operand.end();
    }

    private void examineSetOperation(int select) {
        int operator = select;
        while (!tokens.at(operator).is("UNION", "INTERSECT", "EXCEPT")) {
            operator--;
        }
        List<Operand> first = operands.selectList(operands.firstSelectIn(tokens.opener(operator)));
        List<Operand> second = operands.selectList(select);
        for (int i = 0; i < Math.min(first.size(), second.size()); i++) {
            boolean firstIsId = first.get(i).isId();
            Operand id = firstIsId ? first.get(i) : second.get(i);
            if (id.isId() && !matches(id, firstIsId ? second.get(i) : first.get(i))) {
                doubts.add(new Doubt(
                        tokens.text(id.start(), id.end()) + " in a "
                                + tokens.at(operator).text(),
                        false));
            }
        }
    }

    private boolean isSafe(Operand id) {
        Token before = tokens.at(id.start() - 1);
        Token after = tokens.at(id.end());
        if (isOperator(before) || isOperator(after) || after.is("[") || hasOperatorClass(id)) {
            return false;
        }
        int keyword = after.is("NOT") ? id.end() + 1 : id.end();
        if (after.is(COMPARISONS)) {
            return comparesWith(id, id.end() + 1, after.is("<", "<="));
        }
        if (after.is("IS")) {
            int distinct = tokens.at(id.end() + 1).is("NOT") ? id.end() + 2 : id.end() + 1;
            return tokens.at(distinct).is("NULL")
                    || (tokens.at(distinct).is("DISTINCT") && comparesWith(id, distinct + 2, false));
        }
        if (tokens.at(keyword).is("IN")) {
            return matchesAll(id, keyword + 1);
        }
        if (tokens.at(keyword).is("BETWEEN")) {
            Operand low = operands.at(keyword + 1);
            return tokens.at(low.end()).is("AND")
                    && matches(id, low)
                    && comparesWith(id, low.end() + 1, !after.is("NOT"));
        }
        return isSafeAfter(id, before);
    }

    private boolean isSafeAfter(Operand id, Token before) {
        int previous = id.start() - 1;
        if (before.is(COMPARISONS)) {
            return isComparedWith(id, previous, before.is(">", ">="));
        }
        if (before.is("FROM") && tokens.at(previous - 1).is("DISTINCT")) {
            return isComparedWith(id, previous - (tokens.at(previous - 2).is("NOT") ? 3 : 2), false);
        }
        if (before.is("IN")) {
            return isComparedWith(id, tokens.at(previous - 1).is("NOT") ? previous - 1 : previous, false);
        }
        if (before.is("ANY", "ALL", "SOME")) {
            return isComparedWith(id, previous - 1, false);
        }
        if (before.is(TRUTH_OR_CHOICE) || before.is("ARRAY") || isJoinCondition(previous)) {
            return false;
        }
        if (id.subquery() && before.isIdentifier()) {
            return before.is("EXISTS", "FROM", "JOIN", "AS", "LATERAL", "SELECT", "UNION", "MATERIALIZED", "BY");
        }
        return isSafeInList(id);
    }

    private boolean isJoinCondition(int index) {
        return tokens.at(index).is("ON")
                && !tokens.at(index - 1).is("DISTINCT")
                && !tokens.at(1).is("STATISTICS");
    }

    /** The ID stands alone: in a select list, a sort, an index, or the arguments of a function. */
    private boolean isSafeInList(Operand id) {
        int opener = tokens.opener(id.start());
        Token function = tokens.at(opener - 1);
        if (opener < 0
                || tokens.at(opener + 1).is("SELECT", "WITH")
                || tokens.find(opener + 1, id.start(), "BY") < id.start()) {
            return true;
        }
        if (function.is("ANY", "ALL")) {
            return isComparedWith(id, opener - 2, false);
        }
        if (function.is("USING")) {
            return id.type() == Operands.Type.ID;
        }
        return function.is(TAKE_ANY_TYPE) || tokens.at(opener - 2).is("USING");
    }

    private boolean comparesWith(Operand id, int start, boolean idIsBelow) {
        if (tokens.at(start).is("ANY", "ALL", "SOME")) {
            boolean array = tokens.at(start + 2).is("ARRAY")
                    && tokens.at(tokens.closer(start + 3) + 1).is(")");
            return matchesAll(id, array ? start + 3 : start + 1);
        }
        Operand other = operands.at(start);
        upperBound |= idIsBelow && other.type() == Operands.Type.LITERAL;
        return !isOperator(tokens.at(other.end())) && matches(id, other);
    }

    private boolean isComparedWith(Operand id, int operator, boolean idIsBelow) {
        Operand other = byEnd.get(operator);
        if (other == null || isOperator(tokens.at(other.start() - 1))) {
            return false;
        }
        upperBound |= idIsBelow && other.type() == Operands.Type.LITERAL;
        return matches(id, other);
    }

    private boolean matchesAll(Operand id, int opener) {
        return tokens.at(opener + 1).is("SELECT")
                ? matches(id, operands.at(opener))
                : tokens.split(opener + 1, tokens.closer(opener)).stream()
                        .allMatch(item -> matches(id, operands.over(item)));
    }

    private boolean matches(Operand id, Operand other) {
        if (other.type() == Operands.Type.OTHER && other.column() != null && id.column() != null) {
            joins.put(other.column(), id.column());
        }
        if (other.type() == Operands.Type.LITERAL && id.type() == Operands.Type.ID) {
            keepLiterals(other);
            return true;
        }
        return other.isId();
    }

    private void keepLiterals(Operand operand) {
        operand.literals().forEach(literal -> literals.put(literal.start(), literal));
    }

    private static boolean isOperator(Token token) {
        return token.is(WORD_OPERATORS)
                || (token.kind() == Token.Kind.SYMBOL && !token.is(COMPARISONS) && !token.is(PUNCTUATION));
    }

    private void doubt(Operand id) {
        int opener = tokens.opener(id.start());
        Token function = tokens.at(opener - 1);
        Token after = tokens.at(id.end());
        boolean narrowed = after.is("::", "AS") && tokens.at(id.end() + 1).is(NARROW_TYPES);
        // A cast to varchar(10), or a padding to eight digits, cuts a Snowflake short without an error.
        boolean cut = function.is("lpad", "rpad", "to_char")
                || (after.is("::", "AS")
                        && (tokens.at(id.end() + 2).is("(")
                                || (tokens.at(id.end() + 2).is("varying")
                                        && tokens.at(id.end() + 3).is("("))));
        boolean overflows = after.is("*", "<<") || tokens.at(id.start() - 1).is("*");
        boolean passedOn = function.isIdentifier()
                && (routines.contains(function.text())
                        || function.text().contains("advisory")
                        || function.is("VALUES"));
        boolean bracketed = opener >= 0 && tokens.closer(opener) - opener < 16;
        int start = bracketed ? (function.isIdentifier() ? opener - 1 : opener) : Math.max(0, id.start() - 1);
        int end = bracketed ? tokens.closer(opener) + 1 : id.end() + 2;
        doubts.add(new Doubt(
                tokens.text(start, end).replaceAll("\\s+", " "),
                narrowed || cut || overflows || meetsNarrowValue(id) || passedOn || hasOperatorClass(id)));
    }

    /** An index names one only if it is not the default, and each is for one type. An extension's has its schema. */
    private boolean hasOperatorClass(Operand id) {
        boolean qualified = tokens.isName(id.end()) && tokens.at(id.end() + 1).is(".");
        return tokens.at(qualified ? id.end() + 2 : id.end()).text().endsWith("_ops");
    }

    /** A policy such as {@code org_id = current_setting('app.org')::integer} compiles, and fails on the first Snowflake. */
    private boolean meetsNarrowValue(Operand id) {
        int opener = tokens.opener(id.start());
        return (tokens.at(id.end()).is(COMPARISONS)
                        || tokens.at(id.end()).is("IN")
                        || tokens.at(id.start() - 1).is(COMPARISONS))
                && IntStream.range(opener + 1, tokens.closer(opener)).anyMatch(this::mayGiveNarrowValue);
    }

    private boolean mayGiveNarrowValue(int index) {
        Token token = tokens.at(index);
        Token next = tokens.at(index + 1);
        return (token.is("::") && next.is(NARROW_TYPES) && tokens.at(index - 1).is(")"))
                || (token.isIdentifier() && next.is("(") && routines.contains(token.text()));
    }
}
