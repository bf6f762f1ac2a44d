package dev.flakeid.hibernate.features;

import static dev.flakeid.hibernate.support.KeyModel.get;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.HibernateVersion;
import dev.flakeid.hibernate.support.KeyModel;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** IDs inside one column of JSON, XML or a struct. */
class EmbeddedIdsTest {
    private static final List<KeyModel> MODELS = KeyModel.compile("e", """
            @Embeddable class InJson_N { @FlakeColumn(STORED) KEY ref; @FlakeColumn(STORED) KEY absent; }
            @Entity class Json_N { @Id @FlakeId(STORED) KEY id; @JdbcTypeCode(SqlTypes.JSON) InJson_N part; }
            @Embeddable class InXml_N { @FlakeColumn(STORED) KEY ref; @FlakeColumn(STORED) KEY absent; }
            @Entity class Xml_N { @Id @FlakeId(STORED) KEY id; @JdbcTypeCode(SqlTypes.SQLXML) InXml_N part; }
            @Embeddable class InStruct_N { @FlakeColumn(STORED) KEY ref; @FlakeColumn(STORED) KEY absent; }
            @Entity class Struct_N { @Id @FlakeId(STORED) KEY id; @Struct(name = "part_N") InStruct_N part; }

            class InMapped_N implements java.io.Serializable { public KEY ref; }
            @Entity class Mapped_N { @Id @FlakeId(STORED) KEY id; @JdbcTypeCode(SqlTypes.JSON) InMapped_N part; }
            @Entity class Bound_N { @Id @FlakeId(STORED) KEY id; @JdbcTypeCode(SqlTypes.SQLXML) InBound_N part; }
            @jakarta.xml.bind.annotation.XmlRootElement(name = "part") class InBound_N { public KEY ref; }
            """);

    private static final List<String> XML_AND_STRUCT =
            HibernateVersion.isAtLeast("7") ? List.of("Xml", "Struct") : List.of("Struct");

    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> {
        List<String> entities = new ArrayList<>(List.of("Mapped"));
        if (HibernateVersion.enginesWithJsonEmbeddables().contains(database.engine())) {
            entities.add("Json");
        }
        if (database.engine() == Engine.POSTGRESQL) {
            entities.add("Bound");
            entities.addAll(XML_AND_STRUCT);
        }
        return Unit.of(modelsOn(database.engine()).stream()
                        .flatMap(model -> entities.stream().map(model::type))
                        .toArray(Class<?>[]::new))
                .open(database);
    });

    /** PostgreSQL, which has every kind of such column, gets every storage. */
    private static List<KeyModel> modelsOn(Engine engine) {
        return MODELS.stream()
                .filter(model -> engine == Engine.POSTGRESQL || model.storage() == Storage.AUTO)
                .toList();
    }

    @ParameterizedTest
    @EnumSource(KeyKind.class)
    void anObjectInAJsonColumn(KeyKind kind) throws Throwable {
        IntegrationTable.check("Hibernate: JSON columns", kind, () -> {
            for (Engine engine : Engine.values()) {
                KeyModel.forEach(modelsOn(engine), kind, model -> store(UNITS.on(engine), model, "Mapped"));
            }
        });
    }

    @ParameterizedTest
    @EnumSource(KeyKind.class)
    void aJsonEmbeddable(KeyKind kind) throws Throwable {
        IntegrationTable.check("Hibernate: JSON embeddables", kind, () -> {
            for (Engine engine : HibernateVersion.enginesWithJsonEmbeddables()) {
                KeyModel.forEach(modelsOn(engine), kind, model -> storeAndQuery(UNITS.on(engine), model, "Json"));
            }
        });
    }

    @ParameterizedTest
    @EnumSource(KeyKind.class)
    void anXmlEmbeddableAndAStruct(KeyKind kind) throws Throwable {
        IntegrationTable.check(
                "Hibernate: XML embeddables and `@Struct`",
                kind,
                () -> KeyModel.forEach(MODELS, kind, model -> {
                    for (String entity : XML_AND_STRUCT) {
                        storeAndQuery(UNITS.on(Engine.POSTGRESQL), model, entity);
                    }
                }));
    }

    @ParameterizedTest
    @EnumSource(KeyKind.class)
    void anObjectInAnXmlColumn(KeyKind kind) throws Throwable {
        IntegrationTable.check(
                "Hibernate: XML columns",
                kind,
                () -> KeyModel.forEach(MODELS, kind, model -> store(UNITS.on(Engine.POSTGRESQL), model, "Bound")));
    }

    /** Returns a row that refers to another. */
    private static Object store(Unit unit, KeyModel model, String entity) {
        Object ref = get(unit.persist(model.create(entity)), "id");
        Object row = unit.persist(model.create(entity, "part", model.create("In" + entity, "ref", ref)));

        assertThat(get(get(unit.find(model.type(entity), get(row, "id")), "part"), "ref"))
                .isEqualTo(ref);
        return row;
    }

    private static void storeAndQuery(Unit unit, KeyModel model, String entity) {
        store(unit, model, entity);
        Object row = store(unit, model, entity);
        Object ref = get(get(row, "part"), "ref");

        assertThat(unit.list(model.hql("select id from " + entity + "_N where part.ref = ?1"), ref))
                .containsExactly(get(row, "id"));
        assertThat(unit.list(model.hql("select part.ref from " + entity + "_N where id = ?1"), get(row, "id")))
                .containsExactly(ref);
    }
}
