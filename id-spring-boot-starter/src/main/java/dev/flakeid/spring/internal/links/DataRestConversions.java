package dev.flakeid.spring.internal.links;

import dev.flakeid.spring.internal.text.PlainIdTexts;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.convert.support.ConfigurableConversionService;
import org.springframework.data.rest.webmvc.config.RepositoryRestConfigurer;

/** Data REST has a conversion service of its own, which takes no converter beans. */
@Order(Ordered.HIGHEST_PRECEDENCE) // The converter that is added last wins, and that should be the application's.
public final class DataRestConversions implements RepositoryRestConfigurer {
    private final BeanFactory beans;

    public DataRestConversions(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public void configureConversionService(ConfigurableConversionService conversions) {
        conversions.addConverter(new PlainIdTexts(beans));
        conversions.addConverter(new PatchedLongConverter(beans));
    }
}
