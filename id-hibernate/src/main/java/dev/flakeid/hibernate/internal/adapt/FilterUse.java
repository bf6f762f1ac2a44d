package dev.flakeid.hibernate.internal.adapt;

import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.hibernate.boot.Metadata;
import org.hibernate.engine.spi.FilterDefinition;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.OneToMany;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Selectable;
import org.hibernate.mapping.SimpleValue;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.Value;
import org.hibernate.type.BasicType;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * A filter's condition on one entity or collection.
 *
 * @param columns the columns and formulas that the condition can name, with their types
 */
record FilterUse(String filter, String condition, List<Operand> columns) {
    private static final String OPERATOR = "\\s*(?:=|<>|!=|<=|>=|<|>|(?:not\\s+)?in\\b)\\s*";

    /** A column's name or a formula's text. */
    record Operand(String sql, String owner, BasicType<?> type) {
        @Override
        public String toString() {
            IdJdbcType id = IdJdbcType.of(type);
            return id != null ? id.toString() : "the plain column %s of %s".formatted(sql, owner);
        }
    }

    static List<FilterUse> all(Metadata metadata) {
        List<FilterUse> uses = new ArrayList<>();
        for (PersistentClass entity : metadata.getEntityBindings()) {
            add(entity.getFilters(), () -> operands(entity, metadata), metadata, uses);
        }
        for (Collection collection : metadata.getCollectionBindings()) {
            add(collection.getFilters(), () -> ownOperands(collection, metadata), metadata, uses);
            if (collection.getElement() instanceof ToOne element) {
                PersistentClass target = metadata.getEntityBinding(element.getReferencedEntityName());
                add(collection.getManyToManyFilters(), () -> operands(target, metadata), metadata, uses);
            }
        }
        return uses;
    }

    private static void add(List<?> filters, Supplier<List<Operand>> columns, Metadata metadata, List<FilterUse> uses) {
        for (Object filter : filters) {
            String name = read(filter, "getName");
            String condition = read(filter, "getCondition");
            FilterDefinition definition = metadata.getFilterDefinition(name);
            if (condition.isBlank() && definition != null) {
                condition = Objects.toString(definition.getDefaultFilterCondition(), "");
            }
            uses.add(new FilterUse(name, condition, columns.get()));
        }
    }

    /** The class that describes a filter moved to another package in Hibernate 7. */
    private static String read(Object filter, String getter) {
        try {
            return Objects.toString(filter.getClass().getMethod(getter).invoke(filter), "");
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<Operand> operands(PersistentClass entity, Metadata metadata) {
        List<Operand> operands = new ArrayList<>();
        collect(entity.getIdentifier(), entity.getEntityName(), metadata, operands);
        entity.getPropertyClosure()
                .forEach(property -> collect(property.getValue(), entity.getEntityName(), metadata, operands));
        return operands;
    }

    private static List<Operand> ownOperands(Collection collection, Metadata metadata) {
        if (collection.getElement() instanceof OneToMany element) {
            return operands(element.getAssociatedClass(), metadata);
        }
        List<Operand> operands = new ArrayList<>();
        collect(collection.getKey(), collection.getRole(), metadata, operands);
        collect(collection.getElement(), collection.getRole(), metadata, operands);
        return operands;
    }

    private static void collect(@Nullable Value value, String owner, Metadata metadata, List<Operand> operands) {
        if (value instanceof Component parts) {
            parts.getProperties().forEach(part -> collect(part.getValue(), owner, metadata, operands));
        } else if (value instanceof SimpleValue && value.getColumnSpan() > 0) {
            List<Type> types = value instanceof ToOne association
                    ? MappedColumn.keyTypes(association, metadata)
                    : List.of(value.getType());
            List<Selectable> selectables = value.getSelectables();
            for (int i = 0; i < Math.min(selectables.size(), types.size()); i++) {
                if (types.get(i) instanceof BasicType<?> type) {
                    operands.add(new Operand(selectables.get(i).getText(), owner, type));
                }
            }
        }
    }

    /** Returns the columns with which the condition compares a parameter directly. */
    List<Operand> comparedWith(String parameter) {
        return columns.stream()
                .filter(column ->
                        comparison(column, parameter).matcher(condition).find())
                .toList();
    }

    /** Whether the condition does more with a parameter than to compare it directly, or to test it for null. */
    boolean usesOtherwise(String parameter) {
        String rest = condition.replaceAll("(?i)" + placeholder(parameter) + "\\s+is\\s+(not\\s+)?null", "");
        for (Operand column : columns) {
            rest = comparison(column, parameter).matcher(rest).replaceAll("");
        }
        return Pattern.compile(placeholder(parameter)).matcher(rest).find();
    }

    private static Pattern comparison(Operand column, String parameter) {
        String name = "(?<![\\w:])[\"`]?" + Pattern.quote(column.sql()) + "[\"`]?(?!\\w)";
        String value = placeholder(parameter);
        return Pattern.compile(
                name + OPERATOR + "\\(?\\s*" + value + "|" + value + OPERATOR + "(?:[\\w{}]+\\.)?" + name,
                Pattern.CASE_INSENSITIVE);
    }

    private static String placeholder(String parameter) {
        return ":" + Pattern.quote(parameter) + "(?!\\w)";
    }
}
