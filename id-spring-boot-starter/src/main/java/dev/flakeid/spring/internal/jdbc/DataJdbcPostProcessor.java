package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.spi.TypedId;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;
import org.springframework.core.convert.converter.ConverterRegistry;
import org.springframework.data.jdbc.core.convert.JdbcConverter;
import org.springframework.data.jdbc.core.convert.JdbcCustomConversions;
import org.springframework.data.jdbc.core.mapping.JdbcMappingContext;
import org.springframework.data.mapping.model.SimpleTypeHolder;

/**
 * Has Spring Data JDBC treat an ID as one column, and read it. The {@code JdbcTemplate} binds it. A type for which the
 * application has converters stays with those.
 */
public final class DataJdbcPostProcessor implements BeanPostProcessor {
    private final ApplicationContext context;
    private final IdColumns columns;

    public DataJdbcPostProcessor(ApplicationContext context) {
        this.context = context;
        this.columns = new IdColumns(context);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof JdbcMappingContext mapping) {
            // With several, nothing says which belongs to this mapping.
            context.getBeanProvider(JdbcCustomConversions.class)
                    .ifUnique(conversions -> mapping.setSimpleTypeHolder(new IdsAreSimple(conversions)));
        } else if (bean instanceof JdbcConverter converter
                && converter.getConversionService() instanceof ConverterRegistry registry) {
            registry.addConverter(new ColumnReader());
        }
        return bean;
    }

    private final class IdsAreSimple extends SimpleTypeHolder {
        private final JdbcCustomConversions conversions;

        IdsAreSimple(JdbcCustomConversions conversions) {
            this.conversions = conversions;
        }

        @Override
        public boolean isSimpleType(Class<?> type) {
            return conversions.isSimpleType(type) || (columns.isId(type) && !isEmbeddable(type));
        }

        /** With its own converter for the value, an application can embed the record. */
        private boolean isEmbeddable(Class<?> type) {
            return !columns.isMapped(type)
                    && TypedId.of(type)
                            .filter(id -> conversions.hasCustomWriteTarget(id.valueType()))
                            .isPresent();
        }
    }

    private final class ColumnReader implements ConditionalGenericConverter {
        /** Any converter for a narrower pair comes first. */
        @Override
        public Set<ConvertiblePair> getConvertibleTypes() {
            return Set.of(new ConvertiblePair(Object.class, Object.class));
        }

        @Override
        public boolean matches(TypeDescriptor source, TypeDescriptor target) {
            return columns.isId(target.getType()) && !source.isAssignableTo(target);
        }

        @Override
        public @Nullable Object convert(@Nullable Object stored, TypeDescriptor source, TypeDescriptor target) {
            return stored == null ? null : columns.fromColumn(stored, target.getType());
        }
    }
}
