package dev.flakeid.hibernate.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.testing.LogCapture;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.hibernate.boot.MetadataSources;
import org.hibernate.boot.registry.BootstrapServiceRegistryBuilder;
import org.hibernate.boot.registry.StandardServiceRegistry;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.engine.config.internal.ConfigurationServiceImpl;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Without the query check, an application starts and runs, and is told so once. */
class MissingQueryCheckTest {
    @Entity(name = "Post")
    public static class Post {
        @Id
        @FlakeId
        Flake id;
    }

    /** Returns the rows that two queries find. */
    public static class Application implements Function<Boolean, Long> {
        @Override
        public Long apply(Boolean replacesSettings) {
            Map<String, Object> settings = Map.of(
                    "hibernate.connection.url",
                    "jdbc:h2:mem:" + UUID.randomUUID(),
                    "hibernate.hbm2ddl.auto",
                    "create-only");
            var builder = new StandardServiceRegistryBuilder(new BootstrapServiceRegistryBuilder()
                            .applyClassLoader(getClass().getClassLoader())
                            .build())
                    .applySettings(settings);
            if (replacesSettings) {
                builder.addService(ConfigurationService.class, new ConfigurationServiceImpl(new HashMap<>(settings)));
            }
            try (StandardServiceRegistry registry = builder.build();
                    SessionFactory factory = new MetadataSources(registry)
                            .addAnnotatedClass(Post.class)
                            .buildMetadata()
                            .buildSessionFactory()) {
                Post post = new Post();
                factory.inTransaction(session -> session.persist(post));
                return Stream.of("from Post where id = :id", "from Post where id >= :id")
                        .mapToLong(
                                hql -> factory.fromTransaction(session -> session.createSelectionQuery(hql, Post.class)
                                        .setParameter("id", post.id)
                                        .getResultCount()))
                        .sum();
            }
        }
    }

    /** Loads this module again, for which one of Hibernate's classes has moved away. */
    private static final class Without extends ClassLoader {
        private final String moved;

        Without(String moved) {
            super(MissingQueryCheckTest.class.getClassLoader());
            this.moved = moved;
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.equals(moved)) {
                throw new ClassNotFoundException(name);
            } else if (!name.startsWith("dev.flakeid.hibernate.")) {
                return super.loadClass(name, resolve);
            } else if (findLoadedClass(name) != null) {
                return findLoadedClass(name);
            }
            try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
                if (file == null) {
                    throw new ClassNotFoundException(name);
                }
                byte[] code = file.readAllBytes();
                return defineClass(name, code, 0, code.length);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "query.sqm.sql.SqmTranslatorFactory",
                "query.sqm.sql.StandardSqmTranslatorFactory",
                "query.sqm.sql.SqmTranslator",
                "query.sqm.sql.SqmTranslation",
                "query.sqm.tree.select.SqmSelectStatement",
                "query.sqm.sql.internal.SqmPathInterpretation",
                "sql.ast.spi.AbstractSqlAstWalker"
            })
    @SuppressWarnings("unchecked")
    void whenAClassOfHibernateHasMoved(String moved) throws Exception {
        var application = (Function<Boolean, Long>) new Without("org.hibernate." + moved)
                .loadClass(Application.class.getName())
                .getConstructor()
                .newInstance();
        try (LogCapture log = LogCapture.of("dev.flakeid")) {
            assertThat(application.apply(false)).isEqualTo(2);
            assertThat(log.warnings()).singleElement().asString().containsAnyOf("are not checked", "runs unchecked");
        }
    }

    @Test
    void whenAFrameworkReplacesTheSetting() {
        try (LogCapture log = LogCapture.of("dev.flakeid")) {
            assertThat(new Application().apply(true)).isEqualTo(2);
            assertThat(log.warnings()).singleElement().asString().contains("are not checked", "flake.query-check=off");
        }
    }
}
