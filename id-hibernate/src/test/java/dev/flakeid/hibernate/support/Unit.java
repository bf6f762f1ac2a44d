package dev.flakeid.hibernate.support;

import dev.flakeid.testing.TestDatabase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.boot.MetadataSources;
import org.hibernate.boot.registry.StandardServiceRegistry;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.resource.jdbc.spi.StatementInspector;

/** A running persistence unit, which records the SQL that it sends. */
public record Unit(SessionFactory factory, TestDatabase database, List<String> statements) implements AutoCloseable {
    private static final Logger HIBERNATE_LOG = Logger.getLogger("org.hibernate");
    private static final Logger OWN_LOG = Logger.getLogger("dev.flakeid");

    static {
        OWN_LOG.setLevel(Level.WARNING);
        HIBERNATE_LOG.setLevel(Level.OFF);
    }

    /** Starts from a unit that creates its tables and has no {@code flake.*} setting. */
    public static Builder of(Class<?>... entities) {
        return new Builder(List.of(entities));
    }

    public void run(Consumer<Session> work) {
        factory.inTransaction(work);
    }

    public <T> T get(Function<Session, T> work) {
        return factory.fromTransaction(work);
    }

    public <T> T persist(T entity) {
        run(session -> session.persist(entity));
        return entity;
    }

    public <T> T find(Class<T> entity, Object id) {
        return get(session -> session.find(entity, id));
    }

    /** Runs HQL with the parameters {@code ?1}, {@code ?2} and so on. */
    public List<Object> list(String hql, Object... parameters) {
        return get(session -> {
            var query = session.createSelectionQuery(hql, Object.class);
            for (int i = 0; i < parameters.length; i++) {
                query.setParameter(i + 1, parameters[i]);
            }
            return query.getResultList();
        });
    }

    /** Returns the SQL that some work sends. */
    public List<String> sqlOf(Consumer<Session> work) {
        statements.clear();
        run(work);
        return List.copyOf(statements);
    }

    @Override
    public void close() {
        factory.close();
    }

    public static final class Builder {
        private final List<Class<?>> entities;
        private final Map<String, Object> settings = new HashMap<>();

        private Builder(List<Class<?>> entities) {
            this.entities = entities;
            set("hibernate.hbm2ddl.auto", "create-only");
            set("hibernate.hbm2ddl.halt_on_error", "true");
            set("hibernate.cache.use_second_level_cache", "false");
            set(
                    "hibernate.physical_naming_strategy",
                    "org.hibernate.boot.model.naming.CamelCaseToUnderscoresNamingStrategy");
        }

        public Builder set(String key, Object value) {
            settings.put(key, value);
            return this;
        }

        /** Uses the tables that the test has made. */
        public Builder schema(String action) {
            return set("hibernate.hbm2ddl.auto", action);
        }

        public Unit open(TestDatabase database) {
            if (!settings.containsKey("hibernate.connection.datasource")) {
                set("hibernate.connection.url", database.url());
                set("hibernate.connection.username", database.user());
                set("hibernate.connection.password", database.password());
            }
            return start(database);
        }

        /** Starts as a build tool would, knowing only the kind of database. */
        public Unit openWithoutDatabase(String dialect) {
            set("hibernate.dialect", "org.hibernate.dialect." + dialect + "Dialect");
            set("hibernate.boot.allow_jdbc_metadata_access", "false");
            return schema("none").start(null);
        }

        private Unit start(TestDatabase database) {
            List<String> statements = new ArrayList<>();
            set("hibernate.session_factory.statement_inspector", (StatementInspector) sql -> {
                statements.add(sql);
                return sql;
            });
            StandardServiceRegistry registry =
                    new StandardServiceRegistryBuilder().applySettings(settings).build();
            try {
                MetadataSources sources = new MetadataSources(registry);
                entities.forEach(sources::addAnnotatedClass);
                return new Unit(sources.buildMetadata().buildSessionFactory(), database, statements);
            } catch (RuntimeException e) {
                StandardServiceRegistryBuilder.destroy(registry);
                throw e;
            }
        }
    }
}
