package dev.flakeid.hibernate.query;

import static dev.flakeid.hibernate.query.QueryModel.DECOY;
import static dev.flakeid.hibernate.query.QueryModel.NEW;
import static dev.flakeid.hibernate.query.QueryModel.OLD;
import static dev.flakeid.hibernate.query.QueryModel.ZERO;
import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.query.QueryModel.Post;
import dev.flakeid.hibernate.query.QueryModel.PostId;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Root;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.extension.RegisterExtension;

class QueriesTest {
    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(QueryModel::open);

    record View(Flake id, PostId typed, String text, Long number) {}

    private static List<Object> where(Engine engine, String condition, Object... parameters) {
        return UNITS.on(engine).list("select id from Post where " + condition + " order by id", parameters);
    }

    private static List<Flake> matching(Engine engine, BiFunction<CriteriaBuilder, Root<Post>, Predicate> condition) {
        return UNITS.on(engine).get(session -> {
            CriteriaBuilder builder = session.getCriteriaBuilder();
            CriteriaQuery<Flake> query = builder.createQuery(Flake.class);
            Root<Post> post = query.from(Post.class);
            query.select(post.get("id")).where(condition.apply(builder, post)).orderBy(builder.asc(post.get("id")));
            return session.createQuery(query).getResultList();
        });
    }

    private static Map<String, Object> attributesOf(Post post) {
        return Map.ofEntries(
                Map.entry("id", post.id),
                Map.entry("typed", post.typed),
                Map.entry("code", post.code),
                Map.entry("asString", post.asString),
                Map.entry("inText", post.inText),
                Map.entry("tsid", post.tsid),
                Map.entry("asUuid", post.asUuid),
                Map.entry("asLong", post.asLong),
                Map.entry("inBinary", post.inBinary),
                Map.entry("snowflake", post.snowflake),
                Map.entry("ulid", post.ulid),
                Map.entry("ulidInText", post.ulidInText));
    }

    @OnEveryDatabase
    void hqlParametersListsAndRanges(Engine engine) {
        attributesOf(OLD).forEach((name, old) -> {
            Object decoy = attributesOf(DECOY).get(name);
            assertThat(where(engine, name + " = ?1", old)).as(name).containsExactly(OLD.id);
            assertThat(where(engine, name + " not in ?1", List.of(old, decoy)))
                    .as(name)
                    .containsExactly(ZERO.id, NEW.id);
            assertThat(where(engine, name + " between ?1 and ?2", old, decoy))
                    .as(name)
                    .containsExactly(OLD.id, DECOY.id);
        });
    }

    @OnEveryDatabase
    void anOptionalParameter(Engine engine) {
        attributesOf(OLD).forEach((name, old) -> {
            String condition = "?1 is null or " + name + " = ?1";
            assertThat(where(engine, condition, old)).as(name).containsExactly(OLD.id);
            assertThat(where(engine, condition, new Object[] {null})).as(name).hasSize(4);
        });
    }

    @OnEveryDatabase
    void oneParameterServesAttributesThatAreStoredAlike(Engine engine) {
        assertThat(where(engine, "id = ?1 and id in (select q.id from Post q where q.id >= ?1)", NEW.id))
                .containsExactly(NEW.id);
        assertThat(where(engine, "asString = ?1 and inText = ?2 and title = ?3", "42", "42", "42"))
                .containsExactly(OLD.id);
    }

    @OnEveryDatabase
    void criteriaValuesListsAndRanges(Engine engine) {
        attributesOf(OLD).forEach((name, old) -> {
            assertThat(matching(engine, (builder, post) -> builder.equal(post.get(name), old)))
                    .as(name)
                    .containsExactly(OLD.id);
            assertThat(matching(
                            engine,
                            (builder, post) -> post.get(name)
                                    .in(List.of(old, attributesOf(NEW).get(name)))))
                    .as(name)
                    .containsExactly(OLD.id, NEW.id);
        });
        assertThat(matching(engine, (builder, post) -> builder.greaterThan(post.<Flake>get("id"), OLD.id)))
                .containsExactly(DECOY.id, NEW.id);
    }

    @OnEveryDatabase
    void criteriaLiterals(Engine engine) {
        attributesOf(OLD).forEach((name, old) -> {
            Runnable query = () -> assertThat(
                            matching(engine, (builder, post) -> builder.equal(post.get(name), builder.literal(old))))
                    .as(name)
                    .containsExactly(OLD.id);
            if (old instanceof Ulid) {
                assertFails(ErrorCode.UNSAFE_QUERY, query::run);
            } else {
                query.run();
            }
        });
    }

    @OnEveryDatabase
    void aStringLiteralIsTheIdsText(Engine engine) {
        for (String name : List.of("asString", "inText")) {
            assertThat(where(engine, name + " = '42'")).containsExactly(OLD.id);
            assertThat(where(engine, "'9n2ciuz1wdesFnrGJU' = " + name)).containsExactly(NEW.id);
            assertThat(where(engine, name + " in ('0', '66')")).containsExactly(ZERO.id, DECOY.id);
            assertThat(where(engine, name + " > '9'")).containsExactly(OLD.id, DECOY.id, NEW.id);
        }
        assertThat(where(engine, "tsid = '000000000001A'")).containsExactly(OLD.id);
    }

    @OnEveryDatabase
    void aNumberLiteralIsTheIdsNumber(Engine engine) {
        for (String name : List.of("asLong", "inBinary", "snowflake")) {
            assertThat(where(engine, name + " = 0")).as(name).containsExactly(ZERO.id);
            assertThat(where(engine, name + " = 1419436607522869256L")).as(name).containsExactly(NEW.id);
            assertThat(where(engine, name + " between 1 and 42")).as(name).containsExactly(OLD.id);
        }
        assertThat(where(engine, "mod(asLong, 16) = 10 and asLong > -1")).containsExactly(OLD.id);
    }

    @OnEveryDatabase
    void aLiteralThatCouldMatchAnotherRowIsRefused(Engine engine) {
        for (String condition : List.of(
                "id = 0",
                "id = '42'",
                "typed = 0",
                "code = '42'",
                "code > 'A'",
                "xid = 'x'",
                "asString = 0",
                "inBinary = 'x'")) {
            assertThatThrownBy(() -> where(engine, condition), condition).hasStackTraceContaining("SemanticException");
        }
        assertFails(ErrorCode.INVALID_LENGTH, () -> where(engine, "asString = '00000000000000000000000000000042'"));
        assertFails(ErrorCode.INVALID_LENGTH, () -> where(engine, "tsid = 'abc'"));
    }

    @OnEveryDatabase
    void aMalformedOrMistypedParameterIsRefused(Engine engine) {
        assertFails(ErrorCode.INVALID_LENGTH, () -> where(engine, "asString = ?1", "forty-two"));
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> where(engine, "inBinary > ?1", -1L));
        assertThatThrownBy(() -> where(engine, "id = ?1", NEW.ulid)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> where(engine, "typed = ?1", NEW.code)).isInstanceOf(IllegalArgumentException.class);
    }

    @OnEveryDatabase
    void projections(Engine engine) {
        Unit unit = UNITS.on(engine);
        View expected = new View(NEW.id, NEW.typed, "9n2ciuz1wdesFnrGJU", NEW.asLong);
        String columns = "id, typed, asString, inBinary";

        assertThat(unit.list(
                        "select new " + View.class.getName() + "(" + columns + ") from Post where id = ?1", NEW.id))
                .containsExactly(expected);
        assertThat(unit.<View>get(session -> session.createSelectionQuery(
                                "select " + columns + " from Post order by id desc limit 1", View.class)
                        .getSingleResult()))
                .isEqualTo(expected);
        assertThat(unit.list("select max(asLong) from Post")).containsExactly(NEW.asLong);
        assertThat(unit.list("select max(inText) from Post")).containsExactly(NEW.inText);
        assertThat(where(engine, "id in (select q.id from Post q where q.asLong < 50)"))
                .containsExactly(ZERO.id, OLD.id);
    }

    @OnEveryDatabase
    void anUpdateSetsLiteralsAndParameters(Engine engine) {
        UNITS.on(engine).run(session -> {
            session.createMutationQuery("update Post set inText = '7', asString = :text where id = :id")
                    .setParameter("text", "8")
                    .setParameter("id", OLD.id)
                    .executeUpdate();
            assertThat(session.find(Post.class, OLD.id))
                    .extracting(post -> post.inText, post -> post.asString)
                    .containsExactly("7", "8");
            session.getTransaction().setRollbackOnly();
        });
    }
}
