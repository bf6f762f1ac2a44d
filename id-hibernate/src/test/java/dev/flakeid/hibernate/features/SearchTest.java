package dev.flakeid.hibernate.features;

import static dev.flakeid.hibernate.support.KeyModel.get;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Ksuid;
import dev.flakeid.TypeId;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.support.KeyModel;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import org.hibernate.search.engine.backend.types.Projectable;
import org.hibernate.search.engine.backend.types.Sortable;
import org.hibernate.search.engine.search.common.ValueModel;
import org.hibernate.search.mapper.orm.Search;
import org.hibernate.search.mapper.orm.mapping.HibernateOrmMappingConfigurationContext;
import org.hibernate.search.mapper.orm.mapping.HibernateOrmSearchMappingConfigurer;
import org.hibernate.search.mapper.pojo.bridge.ValueBridge;
import org.hibernate.search.mapper.pojo.bridge.runtime.ValueBridgeToIndexedValueContext;
import org.hibernate.search.mapper.pojo.mapping.definition.annotation.GenericField;
import org.hibernate.search.mapper.pojo.mapping.definition.annotation.Indexed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SearchTest {
    private static final List<KeyModel> MODELS = KeyModel.compile("s", """
            @Entity @org.hibernate.search.mapper.pojo.mapping.definition.annotation.Indexed
            class Doc_N {
                @Id @FlakeId(STORED) KEY id;
                @org.hibernate.search.mapper.pojo.mapping.definition.annotation.GenericField
                @FlakeColumn(STORED) KEY ref;
            }
            """);

    private static Unit.Builder searching(Unit.Builder unit) {
        return unit.set("hibernate.search.enabled", "true")
                .set("hibernate.search.backend.directory.type", "local-heap")
                .set("hibernate.search.backend.lucene_version", "LATEST");
    }

    @ParameterizedTest
    @EnumSource(KeyKind.class)
    void anIdIsADocumentsIdentifierAndAField(KeyKind kind) throws Throwable {
        List<KeyModel> models =
                MODELS.stream().filter(model -> model.kind() == kind).toList();
        IntegrationTable.check("Hibernate Search", kind, () -> {
            try (TestDatabase database = Engine.H2.createDatabase();
                    Unit unit = searching(KeyModel.unitOf(models)).open(database)) {
                KeyModel.forEach(models, kind, model -> {
                    Object ref = get(unit.persist(model.create("Doc")), "id");
                    Object id = get(unit.persist(model.create("Doc", "ref", ref)), "id");

                    unit.run(session -> assertThat(Search.session(session)
                                    .search(model.type("Doc"))
                                    .where(where -> where.match().field("ref").matching(ref))
                                    .fetchAllHits())
                            .singleElement()
                            .satisfies(hit -> assertThat(get(hit, "id")).isEqualTo(id)));
                });
            }
        });
    }

    @Entity(name = "Ranked")
    @Indexed
    static class Ranked {
        @Id
        @FlakeId
        Ksuid id;

        @GenericField(sortable = Sortable.YES, projectable = Projectable.YES)
        Flake rank;

        @GenericField(projectable = Projectable.YES)
        @FlakeColumn(format = "user")
        TypeId author;

        @GenericField
        Ulid own;
    }

    public static class OwnBridge implements HibernateOrmSearchMappingConfigurer, ValueBridge<Ulid, Boolean> {
        @Override
        public void configure(HibernateOrmMappingConfigurationContext context) {
            context.bridges().exactType(Ulid.class).valueBridge(this);
        }

        @Override
        public Boolean toIndexedValue(Ulid id, ValueBridgeToIndexedValueContext context) {
            return id != null;
        }
    }

    @Test
    void fieldsSortAsTheirIdsDoAndTheApplicationsBridgeWins() {
        List<Flake> ranks = List.of(Flake.of(9), Flake.of(10), Flake.parse("9n2ciuz1wdesFnrGJU"));
        TypeId user = TypeId.parse("user_01h455vb4pex5vsknk084sn02q");
        try (TestDatabase database = Engine.H2.createDatabase();
                Unit unit = searching(Unit.of(Ranked.class))
                        .set("flake.formats.user.base", "typeid")
                        .set("flake.formats.user.prefix", "user")
                        .set("hibernate.search.mapping.configurer", OwnBridge.class.getName())
                        .open(database)) {
            for (Flake rank : ranks) {
                Ranked row = new Ranked();
                row.rank = rank;
                row.author = user;
                unit.persist(row);
            }

            unit.run(session -> assertThat(Search.session(session)
                            .search(Ranked.class)
                            .select(select -> select.composite(select.field("rank"), select.field("author")))
                            .where(where -> where.bool()
                                    .must(where.match().field("author").matching(user))
                                    .must(where.match().field("own").matching(false, ValueModel.INDEX)))
                            .sort(sort -> sort.field("rank"))
                            .fetchAllHits())
                    .isEqualTo(ranks.stream().map(rank -> List.of(rank, user)).toList()));
        }
    }
}
