package dev.flakeid.hibernate.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.sql.ast.spi.AbstractSqlAstWalker;
import org.hibernate.sql.ast.tree.AbstractUpdateOrDeleteStatement;
import org.hibernate.sql.ast.tree.SqlAstNode;
import org.hibernate.sql.ast.tree.Statement;
import org.hibernate.sql.ast.tree.delete.DeleteStatement;
import org.hibernate.sql.ast.tree.expression.AggregateFunctionExpression;
import org.hibernate.sql.ast.tree.expression.BinaryArithmeticExpression;
import org.hibernate.sql.ast.tree.expression.CaseSearchedExpression;
import org.hibernate.sql.ast.tree.expression.CaseSimpleExpression;
import org.hibernate.sql.ast.tree.expression.Expression;
import org.hibernate.sql.ast.tree.expression.FunctionExpression;
import org.hibernate.sql.ast.tree.expression.JdbcParameter;
import org.hibernate.sql.ast.tree.expression.SelfRenderingExpression;
import org.hibernate.sql.ast.tree.expression.SqlSelectionExpression;
import org.hibernate.sql.ast.tree.from.QueryPartTableGroup;
import org.hibernate.sql.ast.tree.from.TableGroup;
import org.hibernate.sql.ast.tree.insert.InsertSelectStatement;
import org.hibernate.sql.ast.tree.predicate.BetweenPredicate;
import org.hibernate.sql.ast.tree.predicate.ComparisonPredicate;
import org.hibernate.sql.ast.tree.predicate.InListPredicate;
import org.hibernate.sql.ast.tree.predicate.InSubQueryPredicate;
import org.hibernate.sql.ast.tree.predicate.LikePredicate;
import org.hibernate.sql.ast.tree.update.Assignment;
import org.hibernate.sql.ast.tree.update.UpdateStatement;
import org.jspecify.annotations.Nullable;

/**
 * Finds where in a translated query an ID meets something that is not in the ID's stored form. PostgreSQL refuses
 * most of those itself, but MariaDB compares anything with anything, and so does every database with text.
 *
 * <p>It extends Hibernate's walker, as that is how it keeps up with the kinds of node that each version adds.
 */
final class QueryCheck extends AbstractSqlAstWalker {
    private final OperandTracer tracer;
    private @Nullable String problem;

    private QueryCheck(OperandTracer tracer) {
        this.tracer = tracer;
    }

    /** Returns what is unsafe about a query and how to mend it, or null. */
    static @Nullable String problemOf(Statement statement, Map<JdbcParameter, List<JdbcMapping>> parameters) {
        QueryCheck check = new QueryCheck(new OperandTracer(parameters));
        statement.accept(check);
        return check.problem;
    }

    @Override
    public void visitRelationalPredicate(ComparisonPredicate comparison) {
        requireAlike(List.of(comparison.getLeftHandExpression(), comparison.getRightHandExpression()));
        super.visitRelationalPredicate(comparison);
    }

    @Override
    public void visitBetweenPredicate(BetweenPredicate between) {
        requireAlike(List.of(between.getExpression(), between.getLowerBound(), between.getUpperBound()));
        super.visitBetweenPredicate(between);
    }

    @Override
    public void visitInListPredicate(InListPredicate in) {
        List<Expression> all = new ArrayList<>(in.getListExpressions());
        all.add(in.getTestExpression());
        requireAlike(all);
        super.visitInListPredicate(in);
    }

    @Override
    public void visitInSubQueryPredicate(InSubQueryPredicate in) {
        requireAlike(List.of(in.getTestExpression(), in.getSubQuery()));
        super.visitInSubQueryPredicate(in);
    }

    @Override
    public void visitLikePredicate(LikePredicate like) {
        requireText(idsIn(List.of(like.getMatchExpression(), like.getPattern())));
        super.visitLikePredicate(like);
    }

    @Override
    public void visitBinaryArithmeticExpression(BinaryArithmeticExpression arithmetic) {
        requireNumbers(List.of(arithmetic.getLeftHandOperand(), arithmetic.getRightHandOperand()));
        super.visitBinaryArithmeticExpression(arithmetic);
    }

    @Override
    public void visitCaseSearchedExpression(CaseSearchedExpression choice) {
        requireAlike(OperandTracer.results(choice));
        super.visitCaseSearchedExpression(choice);
    }

    @Override
    public void visitCaseSimpleExpression(CaseSimpleExpression choice) {
        List<Expression> compared = new ArrayList<>(List.of(choice.getFixture()));
        choice.getWhenFragments().forEach(when -> compared.add(when.getCheckValue()));
        requireAlike(compared);
        requireAlike(OperandTracer.results(choice));
        super.visitCaseSimpleExpression(choice);
    }

    @Override
    public void visitSelfRenderingExpression(SelfRenderingExpression expression) {
        if (expression instanceof FunctionExpression function) {
            if (OperandTracer.CHOICES.contains(function.getFunctionName())) {
                requireAlike(function.getArguments());
            } else if (function.getFunctionName().equals("mod")) {
                requireNumbers(function.getArguments());
            } else if (function.getFunctionName().equals("concat")) {
                // For a column this is a cast, but a value is converted only because it is also used elsewhere.
                requireText(idsIn(function.getArguments()).filter(QueryOperand::isValue));
            }
            // The other arguments, such as the options of JSON functions, refuse to be visited.
            function.getArguments().stream()
                    .filter(Expression.class::isInstance)
                    .forEach(this::visit);
        }
        if (expression instanceof AggregateFunctionExpression aggregate) {
            visit(aggregate.getFilter());
        }
    }

    @Override
    public void visitAssignment(Assignment assignment) {
        requireAlike(List.of(assignment.getAssignable().getColumnReferences(), assignment.getAssignedValue()));
        super.visitAssignment(assignment);
    }

    @Override
    public void visitInsertStatement(InsertSelectStatement insert) {
        List<Object> rows = new ArrayList<>();
        rows.add(insert.getTargetColumns());
        if (insert.getSourceSelectStatement() != null) {
            rows.add(insert.getSourceSelectStatement());
        } else {
            insert.getValuesList().forEach(values -> rows.add(values.getExpressions()));
        }
        requireAlike(rows);
        super.visitInsertStatement(insert);
        if (insert.getConflictClause() != null) {
            insert.getConflictClause().getAssignments().forEach(this::visit);
            visit(insert.getConflictClause().getPredicate());
        }
    }

    @Override
    public void visitUpdateStatement(UpdateStatement update) {
        update.getAssignments().forEach(this::visit);
        visitRows(update);
    }

    @Override
    public void visitDeleteStatement(DeleteStatement delete) {
        visitRows(delete);
    }

    /** Asking other groups for their table would add lazy joins to the query. */
    @Override
    public void visitTableGroup(TableGroup group) {
        if (group instanceof QueryPartTableGroup) {
            visit(group.getPrimaryTableReference());
        }
        group.getTableGroupJoins().forEach(this::visit);
        group.getNestedTableGroupJoins().forEach(this::visit);
    }

    @Override
    public void visitSqlSelectionExpression(SqlSelectionExpression reference) {
        // The select clause has been visited, and Hibernate's method calls itself for ever.
    }

    /** Hibernate's methods skip the joins, and fail without a where clause. */
    private void visitRows(AbstractUpdateOrDeleteStatement statement) {
        statement.getCteStatements().values().forEach(cte -> visit(cte.getCteDefinition()));
        visit(statement.getFromClause());
        visit(statement.getRestriction());
    }

    private void visit(@Nullable SqlAstNode node) {
        if (node != null) {
            node.accept(this);
        }
    }

    private void requireAlike(List<?> expressions) {
        for (Set<QueryOperand> position : tracer.of(expressions)) {
            for (QueryOperand one : position) {
                for (QueryOperand other : position) {
                    if (one.id() != null && !other.agreesWith(one.id(), one.isValue())) {
                        problem = "In this query %s meets %s, and the database would see two different forms."
                                        .formatted(one, other)
                                + " Compare the attribute directly with a parameter that is used for nothing else";
                    }
                }
            }
        }
    }

    private void requireNumbers(List<?> expressions) {
        idsIn(expressions)
                .filter(operand -> !requireNonNull(operand.id()).isNumber())
                .forEach(operand -> problem = "This query calculates with " + operand
                        + ", which is not stored as a number. Calculate in Java, or store it in BIGINT");
    }

    private void requireText(Stream<QueryOperand> ids) {
        ids.filter(operand -> !requireNonNull(operand.id()).readsAsItsText())
                .forEach(operand -> problem = "This query treats " + operand
                        + " as text, but the database does not get the ID's usual text. Use = or a range, with a"
                        + " parameter that is used for nothing else; or cast it to String to match its stored form");
    }

    private Stream<QueryOperand> idsIn(List<?> expressions) {
        return tracer.of(expressions).stream().flatMap(Set::stream).filter(operand -> operand.id() != null);
    }
}
