package dev.flakeid.hibernate.internal.query;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.internal.mapping.CheckMode;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import java.lang.System.Logger.Level;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.hibernate.boot.registry.selector.spi.StrategySelector;
import org.hibernate.engine.jdbc.spi.JdbcServices;
import org.hibernate.engine.spi.LoadQueryInfluencers;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.query.spi.QueryOptions;
import org.hibernate.query.spi.QueryParameterBindings;
import org.hibernate.query.sqm.internal.DomainParameterXref;
import org.hibernate.query.sqm.sql.SqmTranslation;
import org.hibernate.query.sqm.sql.SqmTranslator;
import org.hibernate.query.sqm.sql.SqmTranslatorFactory;
import org.hibernate.query.sqm.sql.StandardSqmTranslatorFactory;
import org.hibernate.query.sqm.tree.SqmDmlStatement;
import org.hibernate.query.sqm.tree.select.SqmSelectStatement;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.sql.ast.spi.SqlAstCreationContext;
import org.hibernate.sql.ast.tree.MutationStatement;
import org.hibernate.sql.ast.tree.Statement;
import org.hibernate.sql.ast.tree.select.SelectStatement;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link QueryCheck} on each HQL and Criteria query as it is translated. The translation itself stays with the
 * application's own translator, the dialect's or Hibernate's. Hibernate creates this by its name.
 */
public final class CheckedTranslators implements SqmTranslatorFactory {
    private static final System.Logger LOG = System.getLogger(FlakeId.class.getPackageName());

    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private volatile SqmTranslatorFactory delegate = new StandardSqmTranslatorFactory();
    private volatile CheckMode mode = CheckMode.OFF;

    public CheckedTranslators() {}

    /** Returns false if the factory does not translate through this class. */
    static boolean start(
            SessionFactoryImplementor factory, ServiceRegistry registry, @Nullable Object own, CheckMode mode) {
        if (!(factory.getSessionFactoryOptions().getCustomSqmTranslatorFactory()
                instanceof CheckedTranslators checked)) {
            return false;
        }
        SqmTranslatorFactory displaced = own != null
                ? registry.requireService(StrategySelector.class).resolveStrategy(SqmTranslatorFactory.class, own)
                : registry.requireService(JdbcServices.class).getDialect().getSqmTranslatorFactory();
        checked.delegate = Objects.requireNonNullElse(displaced, checked.delegate);
        checked.mode = mode;
        return true;
    }

    @Override
    public SqmTranslator<SelectStatement> createSelectTranslator(
            SqmSelectStatement<?> statement,
            QueryOptions options,
            DomainParameterXref parameters,
            QueryParameterBindings bindings,
            LoadQueryInfluencers influencers,
            SqlAstCreationContext context,
            boolean deduplicate) {
        return checked(
                delegate.createSelectTranslator(
                        statement, options, parameters, bindings, influencers, context, deduplicate),
                () -> new ParameterTypes(parameters, bindings));
    }

    @Override
    public SqmTranslator<? extends MutationStatement> createMutationTranslator(
            SqmDmlStatement<?> statement,
            QueryOptions options,
            DomainParameterXref parameters,
            QueryParameterBindings bindings,
            LoadQueryInfluencers influencers,
            SqlAstCreationContext context) {
        return checked(
                delegate.createMutationTranslator(statement, options, parameters, bindings, influencers, context),
                () -> new ParameterTypes(parameters, bindings));
    }

    /** A proxy, because the interface gains and loses methods with each version of Hibernate. */
    @SuppressWarnings("unchecked")
    private <T extends Statement> SqmTranslator<T> checked(
            SqmTranslator<T> translator, Supplier<ParameterTypes> parameters) {
        if (mode == CheckMode.OFF) {
            return translator;
        }
        return (SqmTranslator<T>) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {SqmTranslator.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("translate")) {
                        return translate(translator, parameters);
                    }
                    try {
                        return method.invoke(translator, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    private SqmTranslation<?> translate(SqmTranslator<?> translator, Supplier<ParameterTypes> parameters) {
        ParameterTypes types = attempt(parameters);
        SqmTranslation<?> translation = translator.translate();
        String problem = types == null
                ? null
                : attempt(() -> QueryCheck.problemOf(translation.getSqlAst(), types.after(translation)));
        if (problem != null && mode == CheckMode.FAIL) {
            throw new FlakeException(
                    ErrorCode.UNSAFE_QUERY, problem + ". To run it all the same, set flake.query-check=warn");
        } else if (problem != null && warnings.add(problem)) {
            Warnings.of(ErrorCode.UNSAFE_QUERY, problem);
        }
        return translation;
    }

    /** A query that the check cannot follow, such as one with a newer Hibernate's nodes, may well be sound. */
    private <T> @Nullable T attempt(Supplier<T> step) {
        try {
            return step.get();
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            if (warnings.add(e.getClass().getName())) {
                LOG.log(Level.WARNING, "Could not check how a query uses IDs, so it runs unchecked", e);
            }
            return null;
        }
    }
}
