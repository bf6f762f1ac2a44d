package dev.flakeid.hibernate.internal.query;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.metamodel.mapping.BasicValuedMapping;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.query.spi.QueryParameterBinding;
import org.hibernate.query.spi.QueryParameterBindings;
import org.hibernate.query.spi.QueryParameterImplementor;
import org.hibernate.query.sqm.internal.DomainParameterXref;
import org.hibernate.query.sqm.sql.SqmTranslation;
import org.hibernate.sql.ast.tree.expression.JdbcParameter;
import org.jspecify.annotations.Nullable;

/**
 * Finds the types by which a query's parameters will be bound. Hibernate binds all uses of a parameter by one type,
 * whatever it inferred for each. The run that translates the query takes the type that the translation left; later runs
 * of the cached plan take the type from before it, if there was one.
 */
final class ParameterTypes {
    /** Its return type moved to another package in Hibernate 7. */
    private static final Method GET_BIND_TYPE = Arrays.stream(QueryParameterBinding.class.getMethods())
            .filter(method -> method.getName().equals("getBindType"))
            .findFirst()
            .orElseThrow();

    private final DomainParameterXref parameters;
    private final QueryParameterBindings bindings;
    private final Map<QueryParameterImplementor<?>, Object> before = new HashMap<>();

    ParameterTypes(DomainParameterXref parameters, QueryParameterBindings bindings) {
        this.parameters = parameters;
        this.bindings = bindings;
        for (QueryParameterImplementor<?> parameter :
                parameters.getQueryParameters().keySet()) {
            before.put(parameter, bindType(parameter));
        }
    }

    Map<JdbcParameter, List<JdbcMapping>> after(SqmTranslation<?> translation) {
        Map<JdbcParameter, List<JdbcMapping>> result = new HashMap<>();
        Map<?, ?> inferred = translation.getSqmParameterMappingModelTypeResolutions();
        translation.getJdbcParamsBySqmParam().forEach((use, placeholders) -> {
            QueryParameterImplementor<?> parameter = parameters.getQueryParameter(use);
            List<JdbcMapping> types = new ArrayList<>(2);
            add(types, bindType(parameter));
            if (!add(types, before.get(parameter))) {
                add(types, inferred.get(parameters.getSqmParameters(parameter).get(0)));
            }
            for (List<JdbcParameter> columns : placeholders) {
                if (columns.size() == 1 && !types.isEmpty()) {
                    result.put(columns.get(0), types);
                }
            }
        });
        return result;
    }

    private @Nullable Object bindType(QueryParameterImplementor<?> parameter) {
        try {
            return GET_BIND_TYPE.invoke(bindings.getBinding(parameter));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean add(List<JdbcMapping> types, @Nullable Object type) {
        return type instanceof BasicValuedMapping basic && types.add(basic.getJdbcMapping());
    }
}
