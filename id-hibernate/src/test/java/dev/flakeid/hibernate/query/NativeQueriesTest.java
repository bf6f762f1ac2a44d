package dev.flakeid.hibernate.query;

import static dev.flakeid.hibernate.query.QueryModel.DECOY;
import static dev.flakeid.hibernate.query.QueryModel.NEW;
import static dev.flakeid.hibernate.query.QueryModel.OLD;
import static dev.flakeid.hibernate.query.QueryModel.ZERO;
import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.IdColumn;
import dev.flakeid.hibernate.query.QueryModel.Code;
import dev.flakeid.hibernate.query.QueryModel.Post;
import dev.flakeid.hibernate.query.QueryModel.PostId;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.testing.Engine;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class NativeQueriesTest {
    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(QueryModel::open);

    private static <T> List<T> select(Engine engine, Class<T> type, String sql, Object value) {
        return UNITS.on(engine)
                .get(session -> session.createNativeQuery(sql, type)
                        .setParameter("value", value)
                        .getResultList());
    }

    private static List<Flake> where(Engine engine, String condition, Object value) {
        return select(engine, Flake.class, "select id from post where " + condition + " order by id", value);
    }

    @OnEveryDatabase
    void valueTypesAndTypedIdsBindAsTheirAttributesAreStored(Engine engine) {
        assertThat(where(engine, "id = :value", NEW.id)).containsExactly(NEW.id);
        assertThat(where(engine, "id in (:value)", List.of(NEW.id, ZERO.id))).containsExactly(ZERO.id, NEW.id);
        assertThat(where(engine, "typed = :value", OLD.typed)).containsExactly(OLD.id);
        assertThat(where(engine, "code > :value", OLD.code)).containsExactly(DECOY.id, NEW.id);
        assertThat(where(engine, "snowflake = :value", NEW.snowflake)).containsExactly(NEW.id);
        assertThat(where(engine, "xid = :value", NEW.xid)).containsExactly(NEW.id);
    }

    @Test
    void anArrayOnPostgresql() {
        assertThat(where(Engine.POSTGRESQL, "id = any(:value)", new Flake[] {NEW.id, OLD.id}))
                .containsExactly(OLD.id, NEW.id);
    }

    @OnEveryDatabase
    void resultsAsValueTypesTypedIdsAndEntities(Engine engine) {
        String row = " from post where id = :value";

        assertThat(select(engine, PostId.class, "select typed" + row, NEW.id)).containsExactly(NEW.typed);
        assertThat(select(engine, Code.class, "select code" + row, NEW.id)).containsExactly(NEW.code);
        assertThat(select(engine, Ulid.class, "select ulid" + row, NEW.id)).containsExactly(NEW.ulid);
        assertThat(select(engine, Ulid.class, "select ulid_in_text" + row, NEW.id))
                .containsExactly(NEW.ulid);
        assertThat(select(engine, Post.class, "select *" + row, NEW.id))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(NEW);
        UNITS.on(engine)
                .run(session -> assertThat(session.createNativeQuery("select id, typed" + row, Object[].class)
                                .addScalar("id", Flake.class)
                                .addScalar("typed", PostId.class)
                                .setParameter("value", OLD.id)
                                .getSingleResult())
                        .containsExactly(OLD.id, OLD.typed));
    }

    @OnEveryDatabase
    void aTypeThatIsStoredInTwoWaysIsNotGuessed(Engine engine) {
        assertFails(ErrorCode.UNSAFE_QUERY, () -> where(engine, "ulid_in_text = :value", NEW.ulid))
                .contains("Post.ulid ", "Post.ulidInText", "IdColumn.toColumn");

        IdColumn<Ulid> column = IdColumn.of(UNITS.on(engine).factory(), Post.class, "ulidInText", Ulid.class);
        assertThat(where(engine, "ulid_in_text = :value", column.toColumn(NEW.ulid)))
                .containsExactly(NEW.id);
    }

    @OnEveryDatabase
    void stringsAndUuidsGoThroughIdColumn(Engine engine) {
        IdColumn<String> strings = IdColumn.of(UNITS.on(engine).factory(), Post.class, "asString", String.class);
        IdColumn<UUID> uuids = IdColumn.of(UNITS.on(engine).factory(), Post.class, "asUuid", UUID.class);

        assertThat(where(engine, "as_uuid = :value", uuids.toColumn(NEW.asUuid)))
                .containsExactly(NEW.id);
        assertThat(select(
                        engine,
                        Object.class,
                        "select as_string from post where as_string = :value",
                        strings.toColumn("42")))
                .map(strings::fromColumn)
                .containsExactly("42");
    }

    @Test
    void idColumnRefusesAnotherAttributeOrType() {
        var factory = UNITS.on(Engine.H2).factory();

        assertFails(ErrorCode.INVALID_MAPPING, () -> IdColumn.of(factory, Post.class, "id", String.class))
                .contains("Post.id is not a String");
        assertFails(ErrorCode.INVALID_MAPPING, () -> IdColumn.of(factory, Post.class, "missing", Flake.class));
    }
}
