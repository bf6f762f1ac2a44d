package dev.flakeid.hibernate.features;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static dev.flakeid.hibernate.support.KeyModel.get;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.HibernateVersion;
import dev.flakeid.hibernate.support.KeyModel;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.Hibernate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The remaining annotations that hold or compare a key. */
class OtherAnnotationsTest {
    private static final List<KeyModel> MODELS = KeyModel.compile("o", """
            @Entity class Target_N { @Id @FlakeId(STORED) KEY id; }

            @Entity class Holder_N {
                @Id @FlakeId(STORED) KEY id;
                @NaturalId @FlakeColumn(STORED) KEY code;
                @PartitionKey @FlakeColumn(STORED) KEY shard;
                @Formula("code") @FlakeColumn(STORED) KEY computed;
                String note;

                @Any(fetch = FetchType.LAZY) @AnyKeyJavaClass(KEY.class)
                @AnyDiscriminatorValue(discriminator = "t", entity = Target_N.class)
                @Column(name = "any_type") @JoinColumn(name = "any_id")
                Object anything;

                @ManyToMany @MapKey(name = "id") @JoinTable(name = "by_id_N")
                Map<KEY, Target_N> byId;

                @ElementCollection @MapKeyColumn(name = "target") @CollectionTable(name = "labels_N")
                Map<KEY, String> labels;

                List<KEY> inOneColumn;
            }

            class Pair_N implements java.io.Serializable {
                KEY id;
                int line;
                public boolean equals(Object o) { return o instanceof Pair_N p && id.equals(p.id) && line == p.line; }
                public int hashCode() { return id.hashCode(); }
            }
            @Entity @IdClass(Pair_N.class) class Line_N { @Id @FlakeColumn(STORED) KEY id; @Id int line; }
            """);

    @ParameterizedTest
    @EnumSource(KeyKind.class)
    void eachStoresAndFindsItsIds(KeyKind kind) throws Throwable {
        IntegrationTable.check("Hibernate: other annotations", kind, () -> {
            for (Engine engine : Engine.values()) {
                List<KeyModel> models = MODELS.stream()
                        .filter(model -> model.kind() == kind)
                        .filter(model -> model.storage() == Storage.AUTO
                                || (engine == Engine.H2 && model.storage() == Storage.TEXT))
                        .toList();
                try (TestDatabase database = engine.createDatabase();
                        Unit unit = KeyModel.unitOf(models)
                                // MariaDB's own UUID type does not take every ID, and three of these columns go by
                                // their class.
                                .set(
                                        "hibernate.type.preferred_uuid_jdbc_type",
                                        engine == Engine.MARIADB || engine == Engine.MYSQL ? "BINARY" : "UUID")
                                .open(database)) {
                    KeyModel.forEach(models, kind, model -> storesAndFinds(model, unit));
                }
            }
        });
    }

    @SuppressWarnings({"deprecation", "removal"}) // The one way to load by natural ID that every version has.
    private static void storesAndFinds(KeyModel model, Unit unit) {
        Object target = unit.persist(model.create("Target"));
        Object key = get(target, "id");
        Object holder = model.create("Holder", "code", key, "shard", key, "anything", target);
        KeyModel.set(holder, "byId", new HashMap<>(Map.of(key, target)));
        KeyModel.set(holder, "labels", new HashMap<>(Map.of(key, "label")));
        KeyModel.set(holder, "inOneColumn", List.of(key));
        Object id = get(unit.persist(holder), "id");
        unit.persist(model.create("Line", "id", key, "line", 1));

        unit.run(session -> {
            Object found = session.bySimpleNaturalId(model.type("Holder")).load(key);
            assertThat(get(found, "computed")).isEqualTo(key);
            Object anything = Hibernate.unproxy(get(found, "anything"));
            assertThat(get(anything, "id")).isEqualTo(key);
            assertThat(Hibernate.unproxy(((Map<?, ?>) get(found, "byId")).get(key)))
                    .isSameAs(anything);
            assertThat(get(found, "labels")).isEqualTo(Map.of(key, "label"));
            assertThat(get(found, "inOneColumn")).isEqualTo(List.of(key));
            KeyModel.set(found, "note", "changed in its partition");
        });
        assertThat(unit.list(model.hql("select id from Holder_N where note is not null and computed = ?1"), key))
                .containsExactly(id);
        assertThat(unit.list(model.hql("select h.id from Holder_N h join h.labels l where key(l) = ?1"), key))
                .containsExactly(id);
        // Hibernate 8 joins the target for this, which needs both keys in one form.
        if (model.kind() == KeyKind.TYPED_ID || (model.kind() != KeyKind.STRING && model.storage() == Storage.AUTO)) {
            assertThat(unit.list(model.hql("select id from Holder_N where anything.id = ?1"), key))
                    .containsExactly(id);
        }
        assertThat(unit.find(model.type("Line"), model.create("Pair", "id", key, "line", 1)))
                .isNotNull();
    }

    public static class AsText implements AttributeConverter<Flake, String> {
        @Override
        public String convertToDatabaseColumn(Flake id) {
            return id.toString();
        }

        @Override
        public Flake convertToEntityAttribute(String text) {
            return Flake.parse(text);
        }
    }

    @Entity(name = "Basket")
    static class Basket {
        @Id
        @FlakeId
        Flake id;

        @Convert(converter = AsText.class)
        Flake converted = Flake.of(42);
    }

    @Test
    void aConverterHasItsWay() {
        try (TestDatabase database = Engine.H2.createDatabase();
                Unit unit = Unit.of(Basket.class).open(database)) {
            Basket basket = unit.persist(new Basket());

            assertThat(database.column("select converted from basket")).containsExactly("42");
            assertThat(unit.list("select id from Basket where converted = ?1", basket.converted))
                    .containsExactly(basket.id);
        }
    }

    @Entity(name = "ConvertedTwice")
    static class ConvertedTwice {
        @Id
        long id;

        @FlakeColumn
        @Convert(converter = AsText.class)
        Flake converted;
    }

    @Test
    void aConverterBesideOurAnnotationIsReported() {
        if (!HibernateVersion.isAtLeast("7")) {
            try (LogCapture log = LogCapture.of("dev.flakeid")) {
                Unit.of(ConvertedTwice.class).openWithoutDatabase("H2").close();

                assertThat(log.warnings()).singleElement().asString().contains("@Convert", "is ignored");
            }
            return;
        }
        assertFails(
                        ErrorCode.INVALID_MAPPING,
                        () -> Unit.of(ConvertedTwice.class).openWithoutDatabase("H2"))
                .contains("ConvertedTwice.converted", "without a converter");
    }
}
