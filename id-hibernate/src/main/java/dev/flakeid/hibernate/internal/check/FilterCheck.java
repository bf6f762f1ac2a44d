package dev.flakeid.hibernate.internal.check;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.util.List;
import org.hibernate.boot.Metadata;
import org.hibernate.engine.spi.FilterDefinition;
import org.hibernate.type.Type;

/** A filter's parameter that is compared with no column directly is bound in its value type's default storage. */
public final class FilterCheck {
    private FilterCheck() {}

    public static void run(Metadata metadata, List<MappedColumn> columns) {
        for (FilterDefinition filter : metadata.getFilterDefinitions().values()) {
            for (String name : filter.getParameterNames()) {
                IdJdbcType id = filter.getParameterJdbcMapping(name) instanceof Type type ? IdJdbcType.of(type) : null;
                if (id != null) {
                    check(filter.getFilterName(), name, id.mapping(), columns);
                }
            }
        }
    }

    private static void check(String filter, String name, IdMapping parameter, List<MappedColumn> columns) {
        List<IdMapping> attributes = columns.stream()
                .map(MappedColumn::mapping)
                .filter(mapping -> mapping.type() == parameter.type())
                .toList();
        boolean fitsNone = attributes.stream()
                .noneMatch(mapping -> mapping.storesAs(parameter) || (mapping.isNumber() && parameter.isNumber()));
        if (!attributes.isEmpty() && fitsNone) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    ("The parameter '%s' of the filter '%s' would be bound as %s, which does not fit %s."
                                    + " Declare it as a %s, and bind IdColumn.toColumn(id)")
                            .formatted(
                                    name,
                                    filter,
                                    parameter,
                                    attributes.get(0),
                                    attributes.get(0).columnClass().getSimpleName()));
        }
    }
}
