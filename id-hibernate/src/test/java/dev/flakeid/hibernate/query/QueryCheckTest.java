package dev.flakeid.hibernate.query;

import static dev.flakeid.hibernate.query.QueryModel.NEW;
import static dev.flakeid.hibernate.query.QueryModel.OLD;
import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.flakeid.ErrorCode;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.query.QueryModel.Post;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.SecondaryTable;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Root;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import org.hibernate.cfg.QuerySettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryCheckTest {
    private static final Logger LOG = Logger.getLogger("dev.flakeid.hibernate");
    private static final String UNSAFE = "select id from Post where (inText, asLong) = ('42', 42)";

    /** A condition, and the value of its one parameter if it has one. */
    private record Where(String condition, List<Object> parameters) {
        Where(String condition, Object... parameters) {
            this(condition, List.of(parameters));
        }
    }

    private static final List<Where> REFUSED = List.of(
            new Where("asString = ?1 or title = ?1", "42"),
            new Where("title = ?1 or asString = ?1", "42"),
            new Where("inText = ?1 or title = ?1", "42"),
            new Where("asString = ?1 or inText = ?1", "42"),
            new Where("asString = ?1 or title like concat('%', ?1, '%')", "42"),
            new Where("title like concat('%', ?1, '%') or asString = ?1", "42"),
            new Where("asLong = ?1 or inBinary = ?1", 42L),
            new Where("ulid = ?1 and ulidInText = ?1", NEW.ulid),
            new Where("(inBinary, title) = (?1, '0')", 0L),
            new Where("(inText, asLong) > (?1, 42)", "42"),
            new Where("(tsid, asLong) in (('42', 42))"),
            new Where("coalesce(inBinary, 0) = 0"),
            new Where("case when asLong = 0 then asString else '42' end = title"),
            new Where("asString = title"),
            new Where("asString in (select q.inText from Post q)"),
            new Where("exists (select 1 from Post q where upper(q.inText) = upper(?1))", "42"),
            new Where("inText like '9n%'"),
            new Where("inText like ?1", "9n%"),
            new Where("inBinary + 1 = 1"));

    /** Each is true of the row {@code OLD} alone. */
    private static final List<Where> SOUND = List.of(
            new Where("(id, title) = (?1, '42')", OLD.id),
            new Where("(typed, asLong) in ((?1, 42))", OLD.typed),
            new Where("(asLong, title) = (?1, '42')", 42L),
            new Where("(snowflake, title) = (?1, '42')", OLD.snowflake),
            new Where("(asString, asLong) in (select q.asString, q.asLong from Post q where q.asString = ?1)", "42"),
            new Where("(id, title, id) in (select q.id, q.title, q.id from Post q where q.asLong = 42)"),
            new Where("id = coalesce(?1, id)", OLD.id),
            new Where("id = case when asLong > 0 then ?1 else null end", OLD.id),
            new Where("coalesce(asString, asString) = ?1", "42"),
            new Where("asString = ?1 or ?1 is null", "42"),
            new Where("asString = ?1 and asString <= ?1", "42"),
            new Where("inText = (select min(q.inText) from Post q where q.asLong > 0)"),
            new Where("asString = all (select q.asString from Post q where q.asLong = 42)"),
            new Where("id in (select q.id from Post q where q.asLong = 42 union select ?1)", OLD.id),
            new Where("id in (select x.k from (select q.id k, q.title t from Post q) x where x.t = '42')"),
            new Where("(select count(q.asString) from Post q where q.id < p.id) = 1"),
            new Where("p = (select q from Post q where q.inText = '42')"),
            new Where("asLong = ?1 and length(title) + 40 = ?1", 42L),
            new Where("cast(inText as String) like '%0g'"),
            new Where("cast(snowflake as String) = title and concat('n', cast(asLong as String)) = 'n42'"),
            new Where("concat(inText, '!') like '%0g!'"),
            new Where("cast(usualText as String) like ?1", "%01A"),
            new Where("upper(usualText) = upper(?1)", OLD.usualText),
            new Where("(usualText, asLong) = (?1, 42)", OLD.usualText),
            new Where("usualText = ?1 or title = ?1", OLD.usualText));

    /** Queries of other shapes, which the check has to find its way through. */
    private static final List<String> SHAPES = List.of(
            "select distinct p from Post p left join Post q on q.id = p.id order by p.id limit 2 offset 1",
            "select asString, count(*) from Post group by asString having count(id) > 0 order by 1",
            "select count(*) filter (where asString > '0'), max(inText) from Post",
            "select id, lag(asString) over (order by id), row_number() over (partition by title order by id) from Post",
            "select listagg(title, ',') within group (order by id) from Post",
            "with old as (select id k from Post where asLong < 50) select p.id from Post p join old o on o.k = p.id",
            "with chain as (select 1 n union all select c.n + 1 n from chain c where c.n < 3) select c.n from chain c",
            "select id from Post where asLong = 0 union all select id from Post where asLong > 0",
            "select new list(id, trim(leading '0' from title), -asLong, title is null) from Post",
            "select id from Post where year(local datetime + 1 day) > 2000 order by id desc",
            "select format(local date as 'yyyy'), extract(month from local date), (2 day) by hour from Post",
            "select case asLong when 0 then 'a' else 'b' end, sql('?', asLong), function('abs', asLong) from Post");

    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(QueryModel::open);

    private final List<String> warnings = new ArrayList<>();

    @BeforeEach
    void recordWarnings() {
        LOG.setFilter(record -> !warnings.add(record.getMessage()));
    }

    @AfterEach
    void stopRecording() {
        LOG.setFilter(null);
    }

    private static List<Object> run(Engine engine, Where where) {
        return UNITS.on(engine)
                .list(
                        "select id from Post p where " + where.condition(),
                        where.parameters().toArray());
    }

    @OnEveryDatabase
    void anIdThatWouldMeetAnotherFormIsRefusedEachTime(Engine engine) {
        assertSoftly(softly -> {
            for (int time = 0; time < 2; time++) {
                REFUSED.forEach(where -> softly.assertThatThrownBy(() -> run(engine, where), "%s", where.condition())
                        .hasStackTraceContaining("[UNSAFE_QUERY]")
                        .hasStackTraceContaining(Post.class.getName()));
            }
        });
    }

    @OnEveryDatabase
    void soundQueriesFindTheirRow(Engine engine) {
        assertSoftly(softly -> SOUND.forEach(where -> softly.assertThatCode(
                        () -> assertThat(run(engine, where)).containsExactly(OLD.id))
                .as("%s", where.condition())
                .doesNotThrowAnyException()));
        assertThat(warnings).isEmpty();
    }

    @OnEveryDatabase
    void everyShapeOfQueryIsFollowed(Engine engine) {
        assertSoftly(softly -> SHAPES.forEach(query -> softly.assertThatCode(
                        () -> assertThat(UNITS.on(engine).list(query)).isNotEmpty())
                .as("%s", query)
                .doesNotThrowAnyException()));
        assertThat(warnings).isEmpty();
    }

    @OnEveryDatabase
    void joinsUpdatesDeletesAndInsertsAreChecked(Engine engine) {
        Unit unit = UNITS.on(engine);
        assertFails(ErrorCode.UNSAFE_QUERY, () -> unit.list("from Post p join Post q on q.asString = p.title"));
        for (String statement : List.of(
                "delete from Post where (inBinary, asLong) = (0, 42)",
                "update Post set title = 'x' where inText like '4%'",
                "update Post set asString = title",
                "update Post set inText = lower('42')",
                "insert into Post (id, inText) select id, asString from Post")) {
            assertFails(
                    ErrorCode.UNSAFE_QUERY,
                    () -> unit.run(
                            session -> session.createMutationQuery(statement).executeUpdate()));
        }
    }

    @OnEveryDatabase
    void criteriaQueriesAreChecked(Engine engine) {
        assertFails(
                        ErrorCode.UNSAFE_QUERY,
                        () -> UNITS.on(engine).run(session -> {
                            CriteriaBuilder builder = session.getCriteriaBuilder();
                            CriteriaQuery<Post> query = builder.createQuery(Post.class);
                            Root<Post> post = query.from(Post.class);
                            session.createQuery(query.where(builder.equal(builder.lower(post.get("inText")), "42")))
                                    .getResultList();
                        }))
                .contains("inText", "does not convert", "flake.query-check=warn");
    }

    /** A documented limit. */
    @OnEveryDatabase
    void aPatternIsNoId(Engine engine) {
        assertFails(ErrorCode.INVALID_LENGTH, () -> run(engine, new Where("usualText like ?1", "%01A")));
    }

    /** A documented limit: Hibernate translates these by itself. MariaDB finds no row instead. */
    @Test
    void aChangeThatSpansTablesIsLeftToTheDatabase() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Unit unit = Unit.of(Split.class).open(database)) {
            assertThatThrownBy(() -> unit.run(
                            session -> session.createMutationQuery("delete from Split where (id, weight) = (?1, 1)")
                                    .setParameter(1, "42")
                                    .executeUpdate()))
                    .hasStackTraceContaining("operator does not exist");
        }
    }

    @ParameterizedTest
    @CsvSource({"warn, 1", "off, 0"})
    void canWarnOnceOrBeOff(String mode, int expectedWarnings) {
        try (TestDatabase database = Engine.H2.createDatabase();
                Unit unit = Unit.of(Post.class).set("flake.query-check", mode).open(database)) {
            assertThat(unit.list(UNSAFE)).isEmpty();
            assertThat(unit.list(UNSAFE + " order by id")).isEmpty();
        }
        assertThat(warnings).hasSize(expectedWarnings).allMatch(warning -> warning.startsWith("[UNSAFE_QUERY]"));
    }

    @Test
    void theApplicationsOrTheDialectsOwnTranslatorStillTranslates() {
        Map.of(
                        QuerySettings.SEMANTIC_QUERY_TRANSLATOR,
                        OwnTranslator.class,
                        "hibernate.dialect",
                        OwnTranslator.Dialect.class)
                .forEach((key, type) -> {
                    try (TestDatabase database = Engine.H2.createDatabase();
                            Unit unit =
                                    Unit.of(Post.class).set(key, type.getName()).open(database)) {
                        OwnTranslator.SELECTS.set(0);

                        assertThat(unit.list("select id from Post")).isEmpty();
                        assertThat(OwnTranslator.SELECTS).hasValue(1);
                        assertFails(ErrorCode.UNSAFE_QUERY, () -> unit.list(UNSAFE));
                    }
                });
    }

    @Test
    void aQueryThatCannotBeFollowedRunsAndIsLoggedOnce() {
        try (TestDatabase database = Engine.H2.createDatabase();
                Unit unit = Unit.of(Post.class)
                        .set(QuerySettings.SEMANTIC_QUERY_TRANSLATOR, OwnTranslator.class.getName())
                        .open(database)) {
            assertThat(unit.list("select distinct id from Post")).isEmpty();
            assertThat(unit.list("select distinct title from Post")).isEmpty();
        }
        assertThat(warnings).singleElement().asString().startsWith("Could not check");
    }

    @Entity(name = "Split")
    @SecondaryTable(name = "split_details")
    static class Split {
        @Id
        @FlakeColumn(compat = true)
        String id;

        @Column(table = "split_details")
        Integer weight;
    }
}
