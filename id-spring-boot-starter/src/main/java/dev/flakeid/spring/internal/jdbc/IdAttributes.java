package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.IdValue;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import dev.flakeid.spi.TypedId;
import java.lang.System.Logger.Level;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.data.domain.ManagedTypes;
import org.springframework.data.repository.Repository;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Finds the attributes that hold IDs, in the application's entities and in all that they refer to. It starts no persistence
 * unit and no repository, since those may be waiting for the SQL that asks.
 */
final class IdAttributes {
    private static final System.Logger LOG = System.getLogger(IdAttributes.class.getName());

    private final Set<Class<?>> visited = new HashSet<>();
    private final Map<Class<?>, List<IdAttribute>> byType = new HashMap<>();

    private IdAttributes() {}

    /** Returns the attributes by their Java type. */
    static Map<Class<?>, List<IdAttribute>> in(ApplicationContext context) {
        IdAttributes found = new IdAttributes();
        ClassLoader loader = context.getClassLoader();
        if (ClassUtils.isPresent("org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes", loader)) {
            for (PersistenceManagedTypes types : context.getBeansOfType(PersistenceManagedTypes.class, false, false)
                    .values()) {
                types.getManagedClassNames().forEach(name -> found.visit(ClassUtils.resolveClassName(name, loader)));
            }
        }
        if (ClassUtils.isPresent("org.springframework.data.repository.Repository", loader)) {
            for (ManagedTypes types :
                    context.getBeansOfType(ManagedTypes.class, false, false).values()) {
                types.forEach(found::visit);
            }
            if (context.getAutowireCapableBeanFactory() instanceof ConfigurableListableBeanFactory beans) {
                for (String name : beans.getBeanDefinitionNames()) {
                    ResolvableType factory = beans.getBeanDefinition(name).getResolvableType();
                    Class<?> product =
                            factory.as(FactoryBean.class).getGeneric(0).toClass();
                    ResolvableType repository = ResolvableType.forClass(product).as(Repository.class);
                    found.visit(repository.getGeneric(0).toClass());
                }
            }
        }
        return found.byType;
    }

    private void visit(Class<?> owner) {
        if (!owner.getName().startsWith("java.") && !IdValue.class.isAssignableFrom(owner) && visited.add(owner)) {
            ReflectionUtils.doWithFields(
                    owner,
                    field -> visit(field, owner),
                    field -> !Modifier.isStatic(field.getModifiers())
                            && !Modifier.isTransient(field.getModifiers())
                            && !hasAnnotation(field.getAnnotations(), ".*\\.Transient"));
        }
    }

    private void visit(Field field, Class<?> owner) {
        ResolvableType declared = ResolvableType.forField(field, owner);
        // The last type argument is the element of a collection, or the value of a map.
        ResolvableType[] arguments = declared.getGenerics();
        boolean single = arguments.length == 0 || TypedId.of(declared.toClass()).isPresent();
        Class<?> type = (single ? declared : arguments[arguments.length - 1]).toClass();

        IdOptions options = IdAttribute.optionsOf(field);
        boolean jpa = hasAnnotation(owner.getAnnotations(), "jakarta\\.persistence\\.(Entity|Embeddable)");
        if (options != null) {
            // Spring Data JDBC stores a String as text, whatever the default is.
            if (jpa || type != String.class) {
                add(new IdAttribute(IdAttribute.nameOf(field), type, options));
            }
        } else if (!IdValue.class.isAssignableFrom(type)) {
            visitIfLoadable(type);
        } else if (jpa) {
            // Hibernate gives it the default column. Under Spring Data JDBC it follows the others of its type.
            add(IdAttribute.unannotated(IdAttribute.nameOf(field), type));
        }
    }

    private void visitIfLoadable(Class<?> type) {
        try {
            visit(type);
        } catch (IllegalStateException | TypeNotPresentException | LinkageError e) {
            // A library's class may refer to an optional dependency. It is not an entity, then.
            LOG.log(Level.DEBUG, "Cannot look for IDs in " + type.getName(), e);
        }
    }

    private void add(IdAttribute attribute) {
        byType.computeIfAbsent(attribute.type(), type -> new ArrayList<>()).add(attribute);
    }

    private static boolean hasAnnotation(Annotation[] annotations, String name) {
        return Stream.of(annotations)
                .anyMatch(found -> found.annotationType().getName().matches(name));
    }
}
