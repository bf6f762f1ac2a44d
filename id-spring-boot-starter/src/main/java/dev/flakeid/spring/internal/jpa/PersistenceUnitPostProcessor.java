package dev.flakeid.spring.internal.jpa;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.hibernate.FlakeIdIntegration;
import dev.flakeid.hibernate.internal.boot.BackgroundStart;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.NamedBeanHolder;
import org.springframework.core.SpringProperties;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;

/**
 * Hands the {@link Flakes} bean to every persistence unit. Boot's {@code HibernatePropertiesCustomizer} would reach only
 * the auto-configured one, and has a different package in each generation of Boot.
 */
public final class PersistenceUnitPostProcessor implements BeanPostProcessor {
    private static final Set<String> SESSION_FACTORY_BEANS = Set.of(
            "org.springframework.orm.hibernate5.LocalSessionFactoryBean",
            "org.springframework.orm.jpa.hibernate.LocalSessionFactoryBean");

    private final ConfigurableListableBeanFactory beans;

    public PersistenceUnitPostProcessor(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        Map<? super String, Object> settings = hibernateSettings(bean);
        if (settings != null && !settings.containsKey(FlakeIdIntegration.FLAKES)) {
            refuseOwnSettings(name, settings);
            NamedBeanHolder<Flakes> flakes = beans.resolveNamedBean(Flakes.class);
            // So that the unit, and every bean that persists through it, is destroyed before the leases end.
            beans.registerDependentBean(flakes.getBeanName(), name);
            settings.put(FlakeIdIntegration.FLAKES, flakes.getBeanInstance());
            if ("onRefresh".equalsIgnoreCase(SpringProperties.getProperty("spring.context.checkpoint"))) {
                settings.put(BackgroundStart.SUPPRESSED, "true");
            }
        }
        return bean;
    }

    /** An epoch or a worker that was silently ignored could lead to duplicates. */
    private static void refuseOwnSettings(String unit, Map<?, ?> settings) {
        for (Object key : settings.keySet()) {
            if (key.toString().startsWith("flake.")) {
                throw new FlakeException(
                        ErrorCode.INVALID_SETTING,
                        ("%1$s is among the Hibernate properties of '%2$s', as under spring.jpa.properties, where it has"
                                        + " no effect. Set it as the Spring property %1$s")
                                .formatted(key, unit));
            }
        }
    }

    @SuppressWarnings("unchecked") // They are Properties.
    private static @Nullable Map<? super String, Object> hibernateSettings(Object bean) {
        if (bean instanceof AbstractEntityManagerFactoryBean unit) {
            return unit.getJpaPropertyMap();
        }
        for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
            if (SESSION_FACTORY_BEANS.contains(type.getName())) {
                return (Map<Object, Object>) Objects.requireNonNull(
                        PropertyAccessorFactory.forBeanPropertyAccess(bean).getPropertyValue("hibernateProperties"));
            }
        }
        return null;
    }
}
