package dev.flakeid.spring.internal.graphql;

import dev.flakeid.spring.internal.text.PlainIdTexts;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.graphql.data.pagination.CursorStrategy;
import org.springframework.graphql.data.pagination.EncodingCursorStrategy;
import org.springframework.graphql.data.query.ScrollPositionCursorStrategy;

/** Puts an {@link IdCursorStrategy} around Spring's cursor strategy. One that the application has written is left alone. */
public final class CursorPostProcessor implements BeanPostProcessor {
    private final ApplicationContext context;

    public CursorPostProcessor(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof EncodingCursorStrategy<?> encoding
                && encoding.getDelegate() instanceof ScrollPositionCursorStrategy positions) {
            CursorStrategy<ScrollPosition> withIds =
                    new IdCursorStrategy(positions, new PlainIdTexts(context), context.getClassLoader());
            return CursorStrategy.withEncoder(withIds, encoding.getEncoder());
        }
        return bean;
    }
}
