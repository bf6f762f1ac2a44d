package dev.flakeid.hibernate.internal.query;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.metamodel.mapping.JdbcMappingContainer;
import org.hibernate.query.sqm.sql.internal.SqmParameterInterpretation;
import org.hibernate.query.sqm.sql.internal.SqmPathInterpretation;
import org.hibernate.sql.ast.spi.SqlSelection;
import org.hibernate.sql.ast.tree.expression.Any;
import org.hibernate.sql.ast.tree.expression.CaseSearchedExpression;
import org.hibernate.sql.ast.tree.expression.CaseSimpleExpression;
import org.hibernate.sql.ast.tree.expression.Every;
import org.hibernate.sql.ast.tree.expression.Expression;
import org.hibernate.sql.ast.tree.expression.FunctionExpression;
import org.hibernate.sql.ast.tree.expression.JdbcParameter;
import org.hibernate.sql.ast.tree.expression.Literal;
import org.hibernate.sql.ast.tree.expression.ModifiedSubQueryExpression;
import org.hibernate.sql.ast.tree.expression.SqlTupleContainer;
import org.hibernate.sql.ast.tree.select.QueryGroup;
import org.hibernate.sql.ast.tree.select.QuerySpec;
import org.hibernate.sql.ast.tree.select.SelectStatement;
import org.jspecify.annotations.Nullable;

/** Traces the expressions of a translated query back to the columns and values that they may yield. */
final class OperandTracer {
    /** These yield one of their arguments. */
    static final Set<String> CHOICES = Set.of("coalesce", "ifnull", "nvl", "nullif", "greatest", "least");

    /** These yield their first argument, or text that is made from it. */
    private static final Set<String> OF_FIRST =
            Set.of("min", "max", "lower", "upper", "substring", "left", "right", "replace");

    private final Map<JdbcParameter, List<JdbcMapping>> parameters;

    OperandTracer(Map<JdbcParameter, List<JdbcMapping>> parameters) {
        this.parameters = parameters;
    }

    /** Returns what meets in each position of these expressions, which are tuples or have just one. */
    List<Set<QueryOperand>> of(List<?> expressions) {
        List<Set<QueryOperand>> positions = new ArrayList<>();
        collectEach(expressions, 0, positions);
        return positions;
    }

    static List<Expression> results(CaseSearchedExpression choice) {
        List<Expression> results = new ArrayList<>();
        choice.getWhenFragments().forEach(when -> results.add(when.getResult()));
        results.add(choice.getOtherwise());
        return results;
    }

    static List<Expression> results(CaseSimpleExpression choice) {
        List<Expression> results = new ArrayList<>();
        choice.getWhenFragments().forEach(when -> results.add(when.getResult()));
        results.add(choice.getOtherwise());
        return results;
    }

    private int collectEach(List<?> alternatives, int position, List<Set<QueryOperand>> into) {
        int end = position + 1;
        for (Object alternative : alternatives) {
            end = Math.max(end, collect(alternative, position, into));
        }
        return end;
    }

    /** Returns the position after the node's last. A list stands for a tuple. */
    private int collect(@Nullable Object node, int position, List<Set<QueryOperand>> into) {
        List<?> parts = parts(node);
        if (parts != null) {
            int next = position;
            for (Object part : parts) {
                next = collect(part, next, into);
            }
            return next;
        }
        List<?> sources = sources(node);
        if (sources != null) {
            return collectEach(sources, position, into);
        }
        while (into.size() <= position) {
            into.add(new LinkedHashSet<>());
        }
        if (node instanceof Expression leaf) {
            boolean isValue = leaf instanceof JdbcParameter || leaf instanceof Literal;
            for (JdbcMapping type : types(leaf)) {
                into.get(position).add(QueryOperand.of(type, isValue));
            }
        }
        return position + 1;
    }

    private static @Nullable List<?> parts(@Nullable Object node) {
        if (node instanceof SqlTupleContainer container && container.getSqlTuple() != null) {
            return container.getSqlTuple().getExpressions();
        } else if (node instanceof QuerySpec query) {
            return query.getSelectClause().getSqlSelections();
        }
        return node instanceof List<?> list ? list : null;
    }

    private static @Nullable List<?> sources(@Nullable Object node) {
        if (node instanceof SqmParameterInterpretation parameter) {
            return List.of(parameter.getResolvedExpression());
        } else if (node instanceof SqmPathInterpretation<?> path && !path.equals(path.getSqlExpression())) {
            return List.of(path.getSqlExpression());
        } else if (node instanceof SqlSelection selection && !selection.equals(selection.getExpression())) {
            return List.of(selection.getExpression());
        } else if (node instanceof CaseSearchedExpression choice) {
            return results(choice);
        } else if (node instanceof CaseSimpleExpression choice) {
            return results(choice);
        } else if (node instanceof FunctionExpression function) {
            return sources(function.getFunctionName(), function.getArguments());
        } else if (node instanceof SelectStatement subquery) {
            return List.of(subquery.getQueryPart());
        } else if (node instanceof QueryGroup union) {
            return union.getQueryParts();
        } else if (node instanceof Any any) {
            return List.of(any.getSubquery());
        } else if (node instanceof Every every) {
            return List.of(every.getSubquery());
        }
        return node instanceof ModifiedSubQueryExpression modified ? List.of(modified.getSubQuery()) : null;
    }

    private static @Nullable List<?> sources(String function, List<?> arguments) {
        if (arguments.isEmpty()) {
            return null;
        } else if (CHOICES.contains(function)) {
            return arguments;
        } else if (function.equals("trim")) {
            return arguments.subList(arguments.size() - 1, arguments.size());
        }
        return OF_FIRST.contains(function) ? arguments.subList(0, 1) : null;
    }

    private List<JdbcMapping> types(Expression leaf) {
        if (leaf instanceof JdbcParameter parameter && parameters.containsKey(parameter)) {
            return parameters.get(parameter);
        } else if (leaf instanceof Literal literal && literal.getLiteralValue() == null) {
            return List.of();
        }
        // Criteria's as(String.class) gives a column another type without casting it.
        Expression typed = leaf.getColumnReference() != null ? leaf.getColumnReference() : leaf;
        JdbcMappingContainer type = typed.getExpressionType();
        return type != null && type.getJdbcTypeCount() == 1 ? List.of(type.getSingleJdbcMapping()) : List.of();
    }
}
