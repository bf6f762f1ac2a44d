package dev.flakeid.spring.internal.jpa;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.util.ClassUtils;

/** Lets a native image wrap and unwrap the application's typed IDs, which Spring's own hints for entities may miss. */
public final class TypedIdAotProcessor implements BeanFactoryInitializationAotProcessor {
    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        List<Class<?>> managed = beans.getBeansOfType(PersistenceManagedTypes.class, false, false).values().stream()
                .flatMap(types -> types.getManagedClassNames().stream())
                .<Class<?>>map(name -> ClassUtils.resolveClassName(name, beans.getBeanClassLoader()))
                .toList();
        Set<Class<?>> records = MappedIds.recordsIn(managed);
        if (records.isEmpty()) {
            return null;
        }
        return (generation, code) -> records.forEach(record -> generation
                .getRuntimeHints()
                .reflection()
                .registerType(
                        record, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS, MemberCategory.INVOKE_DECLARED_METHODS)
                .registerType(record.arrayType()));
    }
}
