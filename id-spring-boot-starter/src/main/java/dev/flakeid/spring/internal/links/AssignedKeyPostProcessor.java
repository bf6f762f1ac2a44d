package dev.flakeid.spring.internal.links;

import dev.flakeid.spring.internal.text.PlainIdTexts;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;
import org.springframework.core.convert.converter.ConverterRegistry;
import org.springframework.data.rest.webmvc.config.PersistentEntityResourceHandlerMethodArgumentResolver;

/**
 * When a {@code PUT} creates an entity, Data REST converts the key in the URL with a private conversion service. This has
 * that service pass an ID on to the one that has just looked the key up, so that both read the text alike.
 */
public final class AssignedKeyPostProcessor implements BeanPostProcessor {
    private static final String FIELD = "conversionService";

    private final BeanFactory beans;
    private final PlainIdTexts texts;

    public AssignedKeyPostProcessor(BeanFactory beans) {
        this.beans = beans;
        this.texts = new PlainIdTexts(beans);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof PersistentEntityResourceHandlerMethodArgumentResolver) {
            DirectFieldAccessor fields = new DirectFieldAccessor(bean);
            if (fields.isReadableProperty(FIELD) && fields.getPropertyValue(FIELD) instanceof ConverterRegistry own) {
                ConversionService shared = beans.getBean("defaultConversionService", ConversionService.class);
                if (!shared.equals(own)) {
                    own.addConverter(new PassedOn(texts, shared));
                }
            }
        }
        return bean;
    }

    private record PassedOn(PlainIdTexts texts, ConversionService shared) implements ConditionalGenericConverter {
        @Override
        public Set<ConvertiblePair> getConvertibleTypes() {
            return Set.of(new ConvertiblePair(String.class, Object.class));
        }

        @Override
        public boolean matches(TypeDescriptor source, TypeDescriptor target) {
            return texts.of(target.getType()) != null;
        }

        @Override
        public @Nullable Object convert(@Nullable Object value, TypeDescriptor source, TypeDescriptor target) {
            return shared.convert(value, source, target);
        }
    }
}
