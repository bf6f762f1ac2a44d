package dev.flakeid.spring.internal.jpa;

import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;

/** Lists an application's entities and embeddables. */
public final class ManagedTypes {
    private ManagedTypes() {}

    public static List<Class<?>> of(ApplicationContext context) {
        Collection<EntityManagerFactory> units = BeanFactoryUtils.beansOfTypeIncludingAncestors(
                        context, EntityManagerFactory.class)
                .values();
        List<Class<?>> types = new ArrayList<>();
        units.forEach(unit -> unit.getMetamodel().getManagedTypes().forEach(type -> types.add(type.getJavaType())));
        // A dynamic entity, such as an audit row of Envers, may have no class.
        types.removeIf(Objects::isNull);
        return units.isEmpty() ? scan(context) : types;
    }

    /** A web or JSON test slice has no persistence unit, but must write what the whole application writes. */
    private static List<Class<?>> scan(ApplicationContext context) {
        if (!AutoConfigurationPackages.has(context)) {
            return List.of();
        }
        var scanner = new ClassPathScanningCandidateComponentProvider(false, context.getEnvironment());
        scanner.setResourceLoader(context);
        scanner.addIncludeFilter(new AnnotationTypeFilter(Entity.class));
        scanner.addIncludeFilter(new AnnotationTypeFilter(Embeddable.class));
        return AutoConfigurationPackages.get(context).stream()
                .flatMap(name -> scanner.findCandidateComponents(name).stream())
                .<Class<?>>map(found -> ClassUtils.resolveClassName(
                        Objects.requireNonNull(found.getBeanClassName()), context.getClassLoader()))
                .toList();
    }
}
