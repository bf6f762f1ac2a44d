package dev.flakeid.sample.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Formats;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.Migrator;
import dev.flakeid.migrate.Route;
import dev.flakeid.testing.SampleDatabase;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.hibernate.SessionFactory;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.naming.PhysicalNamingStrategyStandardImpl;
import org.hibernate.cfg.Configuration;
import org.hibernate.engine.jdbc.env.spi.JdbcEnvironment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hibernate on the sample databases after their migration. One pair of entities stands for a parent and a child in each. */
class MigratedSamplesTest {
    private static final Map<String, String> CHINOOK = Map.of(
            "parent",
            "artist",
            "parent_key",
            "artist_id",
            "parent_name",
            "name",
            "child",
            "album",
            "child_key",
            "album_id",
            "child_name",
            "title");
    private static final Map<String, String> FILM_STORE = Map.of(
            "parent",
            "country",
            "parent_key",
            "country_id",
            "parent_name",
            "country",
            "child",
            "city",
            "child_key",
            "city_id",
            "child_name",
            "city");

    @Entity(name = "parent")
    static class FlakeParent {
        @Id
        @FlakeId(compat = true)
        @Column(name = "parent_key")
        Flake id;

        @Column(name = "parent_name")
        String name;
    }

    @Entity(name = "child")
    static class FlakeChild {
        @Id
        @FlakeId(compat = true)
        @Column(name = "child_key")
        Flake id;

        @Column(name = "child_name")
        String name = "New";

        @ManyToOne
        @JoinColumn(name = "parent_key")
        FlakeParent parent;
    }

    @Entity(name = "parent")
    static class LongParent {
        @Id
        @FlakeId(compat = true)
        @Column(name = "parent_key")
        Long id;

        @Column(name = "parent_name")
        String name;
    }

    @Entity(name = "child")
    static class LongChild {
        @Id
        @FlakeId(compat = true)
        @Column(name = "child_key")
        Long id;

        @Column(name = "child_name")
        String name = "New";

        @ManyToOne
        @JoinColumn(name = "parent_key")
        LongParent parent;
    }

    @ParameterizedTest
    @CsvSource({
        "CHINOOK, UUID, Accept", "CHINOOK, BIGINT, Accept",
        "PAGILA, UUID, Algeria", "PAGILA, BIGINT, Algeria",
        "SAKILA, UUID, Algeria", "SAKILA, BIGINT, Algeria"
    })
    void hibernateLoadsAnOldRowAndInsertsOneThatRefersToIt(SampleDatabase sample, Route route, String secondName)
            throws SQLException {
        Map<String, String> names = sample == SampleDatabase.CHINOOK ? CHINOOK : FILM_STORE;
        try (TestDatabase database = sample.load();
                Connection connection = database.connect()) {
            MigrationRequest.Builder request =
                    MigrationRequest.to(route).allTables().accept("*").skipViewRows();
            if (sample == SampleDatabase.PAGILA) {
                request.reference("store.manager_staff_id", "staff");
            }
            Migrator.on(connection).withProgress(progress -> {}).run(request.build());

            try (SessionFactory factory = route == Route.UUID
                    ? open(database, names, FlakeParent.class, FlakeChild.class)
                    : open(database, names, LongParent.class, LongChild.class)) {
                Instant issued = route == Route.UUID ? insertWithFlakes(factory) : insertWithLongs(factory);
                assertThat(issued).isAfter(Instant.now().minus(Duration.ofHours(1)));
            }
            assertThat(database.column("SELECT p.%s FROM %s p JOIN %s c USING (%s) WHERE c.%s = 'New'"
                            .formatted(
                                    names.get("parent_name"),
                                    names.get("parent"),
                                    names.get("child"),
                                    names.get("parent_key"),
                                    names.get("child_name"))))
                    .containsExactly(secondName);
        }
    }

    private static Instant insertWithFlakes(SessionFactory factory) {
        FlakeChild child = new FlakeChild();
        factory.inTransaction(session -> {
            child.parent = session.find(FlakeParent.class, Flake.parse("2"));
            session.persist(child);
        });
        return Formats.FLAKE.instant(child.id);
    }

    private static Instant insertWithLongs(SessionFactory factory) {
        LongChild child = new LongChild();
        factory.inTransaction(session -> {
            child.parent = session.find(LongParent.class, 2L);
            session.persist(child);
        });
        return Formats.SNOWFLAKE.instant(Formats.SNOWFLAKE.fromLong(child.id));
    }

    private static SessionFactory open(
            TestDatabase database, Map<String, String> names, Class<?> parent, Class<?> child) {
        Configuration configuration =
                new Configuration().addAnnotatedClass(parent).addAnnotatedClass(child);
        configuration.getProperties().put("hibernate.connection.datasource", database.dataSource());
        configuration.setPhysicalNamingStrategy(new PhysicalNamingStrategyStandardImpl() {
            @Override
            public Identifier toPhysicalTableName(Identifier name, JdbcEnvironment environment) {
                return toPhysicalColumnName(name, environment);
            }

            @Override
            public Identifier toPhysicalColumnName(Identifier name, JdbcEnvironment environment) {
                return Identifier.toIdentifier(names.getOrDefault(name.getText(), name.getText()));
            }
        });
        return configuration.buildSessionFactory();
    }
}
