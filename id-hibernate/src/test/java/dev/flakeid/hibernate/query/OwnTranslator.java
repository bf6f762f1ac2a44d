package dev.flakeid.hibernate.query;

import java.util.concurrent.atomic.AtomicInteger;
import org.hibernate.dialect.H2Dialect;
import org.hibernate.engine.spi.LoadQueryInfluencers;
import org.hibernate.query.spi.QueryOptions;
import org.hibernate.query.spi.QueryParameterBindings;
import org.hibernate.query.sqm.internal.DomainParameterXref;
import org.hibernate.query.sqm.sql.SqmTranslation;
import org.hibernate.query.sqm.sql.SqmTranslator;
import org.hibernate.query.sqm.sql.SqmTranslatorFactory;
import org.hibernate.query.sqm.sql.StandardSqmTranslatorFactory;
import org.hibernate.query.sqm.sql.internal.StandardSqmTranslator;
import org.hibernate.query.sqm.tree.select.SqmSelectStatement;
import org.hibernate.sql.ast.SqlAstWalker;
import org.hibernate.sql.ast.spi.SqlAppender;
import org.hibernate.sql.ast.spi.SqlAstCreationContext;
import org.hibernate.sql.ast.tree.predicate.Junction;
import org.hibernate.sql.ast.tree.select.QuerySpec;
import org.hibernate.sql.ast.tree.select.SelectStatement;

/** Counts its queries. To those that are {@code distinct} it adds a condition that only a renderer can visit. */
public class OwnTranslator extends StandardSqmTranslatorFactory {
    static final AtomicInteger SELECTS = new AtomicInteger();

    @Override
    public SqmTranslator<SelectStatement> createSelectTranslator(
            SqmSelectStatement<?> statement,
            QueryOptions options,
            DomainParameterXref parameters,
            QueryParameterBindings bindings,
            LoadQueryInfluencers influencers,
            SqlAstCreationContext context,
            boolean deduplicate) {
        return new StandardSqmTranslator<>(
                statement, options, parameters, bindings, influencers, context, deduplicate) {
            @Override
            public SqmTranslation<SelectStatement> translate() {
                SqmTranslation<SelectStatement> translation = super.translate();
                SELECTS.incrementAndGet();
                QuerySpec query = translation.getSqlAst().getQuerySpec();
                if (query.getSelectClause().isDistinct()) {
                    query.applyPredicate(new UnknownNode());
                }
                return translation;
            }
        };
    }

    private static final class UnknownNode extends Junction {
        @Override
        public void accept(SqlAstWalker walker) {
            ((SqlAppender) walker).appendSql("1 = 1");
        }

        @Override
        public boolean isEmpty() {
            return false;
        }
    }

    public static class Dialect extends H2Dialect {
        @Override
        public SqmTranslatorFactory getSqmTranslatorFactory() {
            return new OwnTranslator();
        }
    }
}
