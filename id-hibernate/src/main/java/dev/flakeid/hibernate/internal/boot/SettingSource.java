package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.hibernate.boot.registry.classloading.spi.ClassLoaderService;
import org.hibernate.boot.registry.classloading.spi.ClassLoadingException;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.resource.beans.container.spi.BeanContainer;
import org.hibernate.resource.beans.internal.FallbackBeanInstanceProducer;
import org.jspecify.annotations.Nullable;

/** A place outside the persistence unit that may hold settings. The frameworks are optional, and so called by reflection. */
record SettingSource(String title, Collection<String> names, Function<String, @Nullable String> values) {
    private static final String MICROPROFILE = "org.eclipse.microprofile.config.";

    static SettingSource of(String title, Map<String, String> entries) {
        return new SettingSource(title, entries.keySet(), entries::get);
    }

    /** Returns the sources of this process, the strongest first. A framework ranks the last two among its own. */
    static List<SettingSource> all(ClassLoaderService classes, Map<String, Object> hibernateSettings) {
        List<SettingSource> sources = new ArrayList<>();
        if (hibernateSettings.get(AvailableSettings.BEAN_CONTAINER) instanceof BeanContainer beans
                && beans.getClass().getName().startsWith("io.micronaut.")) {
            sources.add(micronaut(classes, beans));
        }
        microProfile(classes).ifPresent(sources::add);
        sources.add(new SettingSource(
                "the system properties", System.getProperties().stringPropertyNames(), System::getProperty));
        sources.add(of("the environment", System.getenv()));
        return sources;
    }

    private static Optional<SettingSource> microProfile(ClassLoaderService classes) {
        Object config;
        try {
            config = classes.classForName(MICROPROFILE + "ConfigProvider")
                    .getMethod("getConfig")
                    .invoke(null);
        } catch (ClassLoadingException | ReflectiveOperationException e) {
            // Also where some library has brought the API without an implementation.
            return Optional.empty();
        }
        Class<?> api = classes.classForName(MICROPROFILE + "Config");
        List<String> names = new ArrayList<>();
        ((Iterable<?>) call(method(api, "getPropertyNames"), config)).forEach(name -> names.add(name.toString()));
        Method value = method(api, "getOptionalValue", String.class, Class.class);
        return Optional.of(
                new SettingSource("MicroProfile Config", names, name -> text(call(value, config, name, String.class))));
    }

    private static SettingSource micronaut(ClassLoaderService classes, BeanContainer beans) {
        Class<?> api = classes.classForName("io.micronaut.context.env.Environment");
        Object environment = beans.getBean(api, new SharedBean(), FallbackBeanInstanceProducer.INSTANCE)
                .getBeanInstance();
        Map<?, ?> entries = (Map<?, ?>) call(method(api, "getProperties", String.class), environment, "flake");
        Method value = method(api, "getProperty", String.class, Class.class);
        return new SettingSource(
                "Micronaut's configuration",
                entries.keySet().stream().map(name -> "flake." + name).toList(),
                name -> text(call(value, environment, name, String.class)));
    }

    private static @Nullable String text(Object optional) {
        return ((Optional<?>) optional).map(Object::toString).orElse(null);
    }

    private static Method method(Class<?> type, String name, Class<?>... parameters) {
        try {
            return type.getMethod(name, parameters);
        } catch (NoSuchMethodException e) {
            throw unreadable(e);
        }
    }

    private static Object call(Method method, Object target, Object... arguments) {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw unreadable(e.getTargetException());
        } catch (IllegalAccessException e) {
            throw unreadable(e);
        }
    }

    private static FlakeException unreadable(Throwable cause) {
        return new FlakeException(
                ErrorCode.INVALID_SETTING, "The framework's flake.* settings cannot be read: " + cause, cause);
    }

    private static final class SharedBean implements BeanContainer.LifecycleOptions {
        @Override
        public boolean canUseCachedReferences() {
            return true;
        }

        @Override
        public boolean useJpaCompliantCreation() {
            return false;
        }
    }
}
