package dev.flakeid.hibernate.internal.adapt;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.internal.adapt.FilterUse.Operand;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.ConvertedType;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.spi.TypedId;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.hibernate.boot.spi.InFlightMetadataCollector;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.hibernate.engine.spi.FilterDefinition;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.type.BasicType;
import org.hibernate.type.spi.TypeConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Binds a filter's parameter as the ID columns with which it is compared. Hibernate goes by the parameter's class
 * alone, also in the filter behind {@code @TenantId}, and a value in another form matches no row.
 */
public final class FilterParameters {
    private static final String TENANT_FILTER = "_tenantId";
    private static final String ROW_SECURITY = "hibernate.multi_tenant.rls_enabled";

    private final InFlightMetadataCollector metadata;
    private final TypeConfiguration types;

    private FilterParameters(InFlightMetadataCollector metadata) {
        this.metadata = metadata;
        this.types = metadata.getTypeConfiguration();
    }

    public static void retype(InFlightMetadataCollector metadata) {
        FilterParameters parameters = new FilterParameters(metadata);
        FilterUse.all(metadata).stream()
                .collect(Collectors.groupingBy(FilterUse::filter))
                .forEach(parameters::retype);
    }

    private void retype(String name, List<FilterUse> uses) {
        FilterDefinition filter = metadata.getFilterDefinition(name);
        if (filter == null) {
            return;
        }
        for (String parameter : filter.getParameterNames()) {
            JdbcMapping type = typeOf(filter, parameter, uses);
            if (type != null) {
                metadata.addFilterDefinition(new RetypedFilter(metadata.getFilterDefinition(name), parameter, type));
            }
        }
    }

    /** Returns null where Hibernate's own type stays. */
    private @Nullable JdbcMapping typeOf(FilterDefinition filter, String parameter, List<FilterUse> uses) {
        // Hibernate reads @ParamDef before any attribute, and so has no type for a typed ID.
        BasicType<?> declared = filter.getParameterJdbcMapping(parameter) instanceof BasicType<?> known ? known : null;
        boolean tenant = filter.getFilterName().equals(TENANT_FILTER);
        List<Operand> columns = uses.stream()
                .flatMap(use -> use.comparedWith(parameter).stream())
                .toList();
        if (tenant) {
            columns.stream().distinct().forEach(this::warnOfRowSecurity);
        }
        for (Operand column : columns) {
            IdJdbcType id = IdJdbcType.of(column.type());
            if (id == null || !needsConversion(declared, id)) {
                continue;
            }
            Optional<Operand> other =
                    columns.stream().filter(next -> !id.bindsLike(next.type())).findFirst();
            if (tenant && other.isPresent() && !allTakeText(id.mapping(), columns)) {
                throw new FlakeException(
                        ErrorCode.INVALID_MAPPING,
                        ("Hibernate binds one value for every @TenantId, but %s is stored differently from %s."
                                        + " Give them all the same @FlakeColumn")
                                .formatted(column, other.get()));
            }
            if (other.isPresent() || uses.stream().anyMatch(use -> use.usesOtherwise(parameter))) {
                Warnings.ofMapping(("The parameter '%s' of the filter '%s' is not converted for %s, as it has other"
                                + " uses too. Give that column a parameter of its own")
                        .formatted(parameter, filter.getFilterName(), column));
                return null;
            }
            BasicType<?> type = types.getBasicTypeRegistry().resolve(id.javaType(types), id);
            return tenant || id.mapping().type() != String.class ? type : takingColumnText(type, id.mapping());
        }
        return null;
    }

    private static boolean needsConversion(@Nullable BasicType<?> declared, IdJdbcType column) {
        Class<?> type = column.mapping().type();
        return declared == null
                ? TypedId.of(type).isPresent()
                : declared.getJavaType() == type && !column.bindsLike(declared);
    }

    /** Some databases cast a text to the type of each column, which then works as long as it needs no conversion. */
    private static boolean allTakeText(IdMapping tenant, List<Operand> columns) {
        return tenant.type() == String.class
                && columns.stream()
                        .map(column -> IdJdbcType.of(column.type()))
                        .allMatch(id -> id == null || id.mapping().readsAsItsText());
    }

    /** An application may bind the column's own text, which {@code IdColumn.toColumn} gives. */
    private static BasicType<?> takingColumnText(BasicType<?> type, IdMapping mapping) {
        int length = switch (mapping.storage()) {
            case TEXT -> mapping.columnSize();
            case UUID -> 36;
            default -> -1;
        };
        return ConvertedType.of(
                type.getJavaTypeDescriptor(),
                type,
                text -> text.toString().length() == length ? mapping.fromColumn(text) : text,
                text -> text);
    }

    /** Hibernate 8 also creates a policy that casts the tenant's text to the column's type. */
    private void warnOfRowSecurity(Operand column) {
        IdJdbcType id = IdJdbcType.of(column.type());
        Object setting = types.getServiceRegistry()
                .requireService(ConfigurationService.class)
                .getSettings()
                .get(ROW_SECURITY);
        if (id != null
                && !id.mapping().readsAsItsText()
                && !String.valueOf(setting).equalsIgnoreCase("false")
                && hasRowSecurity(metadata.getDatabase().getDialect())) {
            Warnings.ofMapping(("Hibernate's row-level security gives the database a tenant's text, which is not what"
                            + " %s holds. Set %s=false; the tenant filter works without it")
                    .formatted(column, ROW_SECURITY));
        }
    }

    private static boolean hasRowSecurity(Dialect dialect) {
        try {
            Method support = Dialect.class.getMethod("getRowLevelSecurity");
            return (Boolean) support.getReturnType()
                    .getMethod("supportsRowLevelSecurity")
                    .invoke(support.invoke(dialect));
        } catch (ReflectiveOperationException beforeHibernate8) {
            return false;
        }
    }
}
