package dev.flakeid.spring.internal.graphql;

import dev.flakeid.spring.internal.text.PlainIdTexts;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.support.GenericConversionService;
import org.springframework.graphql.data.method.annotation.support.AnnotatedControllerDetectionSupport;
import org.springframework.util.ClassUtils;

/** Lets controllers take typed IDs as arguments. */
public final class ArgumentPostProcessor implements BeanPostProcessor {
    private static final boolean BINDER_OPTIONS =
            ClassUtils.hasAtLeastOneMethodWithName(AnnotatedControllerDetectionSupport.class, "configureBinder");

    private final PlainIdTexts texts;

    public ArgumentPostProcessor(BeanFactory beans) {
        this.texts = new PlainIdTexts(beans);
    }

    @Override
    @SuppressWarnings("removal") // Boot 3.5 has no other way.
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof AnnotatedControllerDetectionSupport<?> controllers) {
            if (BINDER_OPTIONS) {
                WithIds.install(controllers, texts);
            } else {
                controllers.addFormatterRegistrar(registry -> registry.addConverter(texts));
            }
        }
        return bean;
    }

    /** Boot 4 hands the binder a conversion service that cannot be added to. */
    private static final class WithIds extends GenericConversionService {
        private final ConversionService first;

        WithIds(@Nullable ConversionService first, PlainIdTexts texts) {
            this.first = first == null ? new GenericConversionService() : first;
            addConverter(texts);
        }

        /** It is in this class because Boot 3.5 lacks the type of the options. */
        static void install(AnnotatedControllerDetectionSupport<?> controllers, PlainIdTexts texts) {
            controllers.configureBinder(
                    options -> options.conversionService(new WithIds(options.conversionService(), texts)));
        }

        @Override
        public boolean canConvert(@Nullable TypeDescriptor source, TypeDescriptor target) {
            return first.canConvert(source, target) || super.canConvert(source, target);
        }

        @Override
        public @Nullable Object convert(
                @Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
            return first.canConvert(source, target)
                    ? first.convert(value, source, target)
                    : super.convert(value, source, target);
        }
    }
}
