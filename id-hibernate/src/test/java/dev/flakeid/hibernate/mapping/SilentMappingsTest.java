package dev.flakeid.hibernate.mapping;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Snowflake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.AttributeType;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.SequenceGenerator;
import jakarta.xml.bind.annotation.adapters.XmlAdapter;
import jakarta.xml.bind.annotation.adapters.XmlJavaTypeAdapter;
import java.io.Serializable;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.spi.ToolProvider;
import org.hibernate.annotations.Any;
import org.hibernate.annotations.AnyDiscriminatorValue;
import org.hibernate.annotations.AnyKeyJavaClass;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.Nationalized;
import org.hibernate.annotations.Struct;
import org.hibernate.dialect.DatabaseVersion;
import org.hibernate.dialect.Dialect;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Mappings of which Hibernate itself says nothing at start-up. */
class SilentMappingsTest {
    /** As Spring Data's {@code AbstractPersistable} is. */
    @MappedSuperclass
    abstract static class Persistable<K extends Serializable> {
        @Id
        @GeneratedValue
        K id;
    }

    record OrderId(Ulid value) implements Serializable {}

    @Entity(name = "InheritsFlake")
    static class InheritsFlake extends Persistable<Flake> {}

    @Entity(name = "InheritsSnowflake")
    static class InheritsSnowflake extends Persistable<Snowflake> {}

    @Entity(name = "InheritsLong")
    static class InheritsLong extends Persistable<Long> {}

    @Entity(name = "InheritsTyped")
    static class InheritsTyped extends Persistable<OrderId> {}

    @Entity(name = "RefersToTyped")
    static class RefersToTyped extends Persistable<Long> {
        @FlakeColumn
        OrderId ordered;
    }

    @Entity(name = "Sequenced")
    static class Sequenced {
        @Id
        @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "old")
        @SequenceGenerator(name = "old")
        Flake id;
    }

    @Test
    void aValueTypeUnderGeneratedValueGetsIds() {
        try (LogCapture log = LogCapture.of("dev.flakeid");
                TestDatabase database = Engine.H2.createDatabase();
                Unit unit = Unit.of(
                                InheritsFlake.class,
                                InheritsSnowflake.class,
                                InheritsLong.class,
                                RefersToTyped.class,
                                InheritsTyped.class,
                                Sequenced.class)
                        .open(database)) {
            Flake flake = unit.persist(new InheritsFlake()).id;

            assertThat(unit.find(InheritsFlake.class, flake).id.isInteger()).isFalse();
            assertThat(unit.persist(new InheritsSnowflake()).id.toLong()).isGreaterThan(1L << 53);
            assertThat(unit.find(InheritsTyped.class, unit.persist(new InheritsTyped()).id))
                    .isNotNull();
            assertThat(unit.persist(new InheritsLong()).id).isOne();
            assertThat(unit.persist(new Sequenced()).id).isGreaterThan(flake);
            assertThat(log.warnings()).singleElement().asString().contains("Sequenced.id", "@FlakeId");
        }
    }

    @Test
    void aTypedIdThatNothingMapsCannotBeGenerated() {
        assertFails(
                        ErrorCode.INVALID_MAPPING,
                        () -> Unit.of(InheritsTyped.class).openWithoutDatabase("H2"))
                .contains("InheritsTyped.id", "@FlakeColumn");
    }

    @Entity(name = "Serial")
    static class Serial {
        @Id
        @FlakeId
        Long id;
    }

    @Entity(name = "Serial")
    static class LeftToTheDatabase {
        @Id
        @FlakeColumn
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;
    }

    @ParameterizedTest
    @EnumSource(
            value = Engine.class,
            names = {"H2", "POSTGRESQL"})
    void aKeyThatOnlyTheDatabaseMayGenerateStopsTheStartUp(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            database.execute("create table serial (id bigint generated always as identity primary key)");
            String fix = "alter table serial alter column id set generated by default";

            assertFails(
                            ErrorCode.COLUMN_MISMATCH,
                            () -> Unit.of(Serial.class).schema("none").open(database))
                    .contains("Serial.id", "GENERATED ALWAYS AS IDENTITY", fix);
            try (Unit unit = Unit.of(LeftToTheDatabase.class).schema("none").open(database)) {
                assertThat(unit.persist(new LeftToTheDatabase()).id).isOne();
            }
            database.execute(fix);
            try (Unit unit = Unit.of(Serial.class).schema("none").open(database)) {
                assertThat(unit.persist(new Serial()).id).isGreaterThan(1L << 53);
            }
        }
    }

    static class Manifest {
        public List<OrderId> orders;

        @XmlJavaTypeAdapter(XmlAdapter.class)
        public Flake adapted;
    }

    @Embeddable
    static class Link {
        @ManyToOne
        Leftovers target;
    }

    @Entity(name = "Leftovers")
    static class Leftovers {
        @Id
        @FlakeId
        @GeneratedValue
        UUID id;

        @FlakeId
        @JdbcTypeCode(SqlTypes.VARCHAR)
        UUID wasText;

        @FlakeId
        @JdbcTypeCode(SqlTypes.UUID)
        UUID agrees;

        @FlakeColumn
        @Nationalized
        String national;

        OrderId serialised;

        @JdbcTypeCode(SqlTypes.SQLXML)
        Manifest manifest;

        @Struct(name = "link")
        Link link;
    }

    @Test
    void whatHasNoEffectOrAnUnlikelyOneIsReported() {
        try (LogCapture log = LogCapture.of("dev.flakeid")) {
            Unit.of(Leftovers.class).openWithoutDatabase("PostgreSQL").close();

            assertThat(log.warnings())
                    .satisfiesExactlyInAnyOrder(
                            warning -> assertThat(warning).contains("Leftovers.id", "@GeneratedValue"),
                            warning ->
                                    assertThat(warning).contains("Leftovers.wasText", "@JdbcTypeCode", "Storage.UUID"),
                            warning -> assertThat(warning).contains("Leftovers.national", "@Nationalized"),
                            warning -> assertThat(warning).contains("Leftovers.serialised", "Java serialisation"),
                            warning -> assertThat(warning).contains("Leftovers.manifest", "Manifest.orders", "JAXB"),
                            warning -> assertThat(warning).contains("Link.target", "association inside one column"));
        }
    }

    @Entity(name = "Pointer")
    static class Pointer {
        @Id
        @FlakeId
        String id;

        @Any
        @AnyKeyJavaClass(String.class)
        @AnyDiscriminatorValue(discriminator = "pointer", entity = Pointer.class)
        @Column(name = "target_type")
        @JoinColumn(name = "target_id")
        Object target;
    }

    @Test
    void anAnyWhoseKeysDifferFromItsTargetsIsReported() {
        try (LogCapture log = LogCapture.of("dev.flakeid")) {
            Unit.of(Pointer.class).openWithoutDatabase("MariaDB").close();

            assertThat(log.warnings()).singleElement().asString().contains("Pointer.target", "fetch = LAZY");
        }
    }

    /** The real one is in a jar of its own, and only its name matters. */
    public static class SqliteDialect extends Dialect {
        public SqliteDialect() {
            super(DatabaseVersion.make(3));
        }
    }

    @Entity(name = "Numeric")
    static class Numeric {
        @Id
        @FlakeId(storage = Storage.NUMERIC)
        Snowflake id;

        @FlakeColumn(storage = Storage.NUMERIC)
        Flake wide;
    }

    @Test
    void idsThatSqliteWouldRoundStopTheStartUp() {
        try (TestDatabase database = Engine.H2.createDatabase()) {
            assertFails(
                            ErrorCode.INVALID_MAPPING,
                            () -> Unit.of(Numeric.class)
                                    .set("hibernate.dialect", SqliteDialect.class.getName())
                                    .schema("none")
                                    .open(database))
                    .contains("Numeric.wide", "would collide", "Storage.BINARY");
        }
    }

    @Test
    void aTypedIdThatItsModuleHidesIsRefused(@TempDir Path folder) throws Exception {
        Path classes = folder.resolve("classes");
        List<String> arguments = new ArrayList<>(List.of("-d", classes.toString()));
        for (String name : List.of("hidden", "exported", "opened")) {
            Path source = Files.createDirectory(folder.resolve(name)).resolve("Key.java");
            arguments.add(Files.writeString(source, "package " + name + "; public record Key(long value) {}")
                    .toString());
        }
        arguments.add(
                Files.writeString(folder.resolve("module-info.java"), "module app { exports exported; opens opened; }")
                        .toString());
        assertThat(ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(System.out, System.err, arguments.toArray(String[]::new)))
                .isZero();
        ModuleLayer boot = ModuleLayer.boot();
        ClassLoader app = boot.defineModulesWithOneLoader(
                        boot.configuration().resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("app")),
                        getClass().getClassLoader())
                .findLoader("app");

        assertFails(ErrorCode.INVALID_MAPPING, () -> AttributeType.of("Post.id", app.loadClass("hidden.Key")))
                .contains("Post.id", "module app", "opens hidden");
        for (String usable : List.of("exported.Key", "opened.Key")) {
            assertThat(AttributeType.of("Post.id", app.loadClass(usable))
                            .record()
                            .wrap(42L))
                    .hasToString("Key[value=42]");
        }
    }
}
