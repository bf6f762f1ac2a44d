package dev.flakeid.spring.internal.boot;

import dev.flakeid.Flakes;
import java.util.Set;
import org.springframework.boot.sql.init.dependency.AbstractBeansOfTypeDependsOnDatabaseInitializationDetector;
import org.springframework.core.env.Environment;

/** Holds {@link Flakes} back until Flyway or Liquibase has run. Flyway refuses a schema that already has a table. */
final class FlakesDatabaseInitializationDetector extends AbstractBeansOfTypeDependsOnDatabaseInitializationDetector {
    private final Environment environment;

    FlakesDatabaseInitializationDetector(Environment environment) {
        this.environment = environment;
    }

    @Override
    protected Set<Class<?>> getDependsOnDatabaseInitializationBeanTypes() {
        // Boot then counts Hibernate among the initializers, and Hibernate needs the Flakes.
        boolean deferred = environment.getProperty("spring.jpa.defer-datasource-initialization", boolean.class, false);
        return deferred ? Set.of() : Set.of(Flakes.class);
    }
}
