package dev.flakeid.spring.internal.links;

import dev.flakeid.IdValue;
import dev.flakeid.spring.internal.text.PlainIdTexts;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.NativeDetector;
import org.springframework.data.rest.webmvc.spi.BackendIdConverter;
import org.springframework.hateoas.server.core.AbstractEntityLinks;
import org.springframework.hateoas.server.core.DelegatingEntityLinks;
import org.springframework.util.ClassUtils;

/**
 * Gives {@code EntityLinks} the text of a typed ID. They would call its {@code toString()}, and those of Data REST first
 * cast it to {@code Serializable}, so a {@code BackendIdConverter} comes too late.
 */
public final class EntityLinksPostProcessor implements BeanPostProcessor {
    private static final boolean DATA_REST = ClassUtils.isPresent(
            "org.springframework.data.rest.webmvc.spi.BackendIdConverter",
            EntityLinksPostProcessor.class.getClassLoader());

    private final ListableBeanFactory beans;
    private final PlainIdTexts texts;

    public EntityLinksPostProcessor(ListableBeanFactory beans) {
        this.beans = beans;
        this.texts = new PlainIdTexts(beans);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        boolean buildsLinks = bean instanceof AbstractEntityLinks
                && !(bean instanceof DelegatingEntityLinks)
                && bean.getClass().getName().startsWith("org.springframework.");
        // A native image cannot make the subclass.
        if (!buildsLinks || NativeDetector.inNativeImage()) {
            return bean;
        }
        ProxyFactory proxy = new ProxyFactory(bean);
        proxy.setProxyTargetClass(true);
        proxy.addAdvice((MethodInterceptor) call -> {
            Object[] arguments = call.getArguments();
            if (call.getMethod().getName().endsWith("ItemResource")
                    && arguments[0] instanceof Class<?> entity
                    && arguments[1] != null
                    && !(arguments[1] instanceof IdValue)
                    && texts.of(arguments[1].getClass()) != null
                    && !(DATA_REST && hasOwnConverter(entity))) {
                arguments[1] = texts.printable(arguments[1]).toString();
            }
            return call.proceed();
        });
        return proxy.getProxy(bean.getClass().getClassLoader());
    }

    private boolean hasOwnConverter(Class<?> entity) {
        // A lambda would have the type in its signature, and Spring could not inspect this class without Data REST.
        for (BackendIdConverter converter : beans.getBeanProvider(BackendIdConverter.class)) {
            if (converter.supports(entity)) {
                return true;
            }
        }
        return false;
    }
}
