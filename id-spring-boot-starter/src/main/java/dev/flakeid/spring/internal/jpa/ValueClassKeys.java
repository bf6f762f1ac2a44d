package dev.flakeid.spring.internal.jpa;

import dev.flakeid.spring.internal.kotlin.KotlinTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactoryBean;
import org.springframework.data.repository.core.RepositoryInformation;

/**
 * Lets a repository take a Kotlin value class as its key where the entity's field was compiled to the bare value.
 * Spring Data would hand the box to Hibernate, which expects the field's type.
 */
public final class ValueClassKeys implements BeanPostProcessor {
    private static final Set<String> METHODS_OF_KEYS = Set.of(
            "findById",
            "findAllById",
            "existsById",
            "deleteById",
            "deleteAllById",
            "deleteAllByIdInBatch",
            "getReferenceById",
            "getById",
            "getOne");

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof JpaRepositoryFactoryBean<?, ?, ?> repository) {
            repository.addRepositoryFactoryCustomizer(
                    factory -> factory.addRepositoryProxyPostProcessor(ValueClassKeys::advise));
        }
        return bean;
    }

    private static void advise(ProxyFactory proxy, RepositoryInformation repository) {
        Class<?> key = repository.getIdType();
        if (KotlinTypes.valueClass(key).isPresent()
                && MappedIds.keyField(repository.getDomainType())
                        .filter(field -> field.getType() != key)
                        .isPresent()) {
            proxy.addAdvice((MethodInterceptor) ValueClassKeys::callUnboxed);
        }
    }

    private static @Nullable Object callUnboxed(MethodInvocation call) throws Throwable {
        @Nullable Object[] arguments = call.getArguments();
        if (arguments.length == 1 && METHODS_OF_KEYS.contains(call.getMethod().getName())) {
            arguments[0] = unboxed(arguments[0]);
        }
        return call.proceed();
    }

    private static @Nullable Object unboxed(@Nullable Object argument) {
        if (argument instanceof Iterable<?> keys) {
            List<@Nullable Object> values = new ArrayList<>();
            keys.forEach(key -> values.add(unboxed(key)));
            return values;
        }
        return argument == null ? null : KotlinTypes.unboxed(argument);
    }
}
