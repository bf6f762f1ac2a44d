package dev.flakeid.hibernate.internal.adapt;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.hibernate.engine.spi.FilterDefinition;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.jspecify.annotations.Nullable;

/** A filter with another type for one parameter. It delegates, as the full constructor differs between versions. */
final class RetypedFilter extends FilterDefinition {
    private static final long serialVersionUID = 1L;

    private final FilterDefinition original;

    RetypedFilter(FilterDefinition original, String parameter, JdbcMapping type) {
        super(original.getFilterName(), original.getDefaultFilterCondition(), types(original, parameter, type));
        this.original = original;
    }

    private static Map<String, JdbcMapping> types(FilterDefinition original, String parameter, JdbcMapping type) {
        Map<String, JdbcMapping> types = new HashMap<>();
        original.getParameterNames().forEach(name -> types.put(name, original.getParameterJdbcMapping(name)));
        types.put(parameter, type);
        return types;
    }

    @Override
    public @Nullable Supplier<?> getParameterResolver(String parameter) {
        return original.getParameterResolver(parameter);
    }

    @Override
    public Object processArgument(Object value) {
        return original.processArgument(value);
    }

    @Override
    public boolean isAppliedToLoadByKey() {
        return original.isAppliedToLoadByKey();
    }

    @Override
    public boolean isAutoEnabled() {
        return original.isAutoEnabled();
    }
}
