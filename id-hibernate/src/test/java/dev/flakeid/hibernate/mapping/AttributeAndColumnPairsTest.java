package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.hibernate.support.Pair;
import dev.flakeid.hibernate.support.Row;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every attribute type in every column that can hold it, on tables that Hibernate validates but did not create. */
class AttributeAndColumnPairsTest {
    /** Only the second of these IDs orders them, and ClusterId's stored bytes start with a random number. */
    private static final List<String> UNORDERED_IN_A_TEST = List.of("ksuid", "clusterid");

    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(AttributeAndColumnPairsTest::createAndValidate);

    private static Unit createAndValidate(TestDatabase database) {
        List<Pair> pairs = Pair.on(database.engine());
        database.execute(pairs.stream()
                .map(pair -> ("create table %1$s (id %2$s primary key, parent_id %2$s,"
                                + " foreign key (parent_id) references %1$s (id))")
                        .formatted(pair.table(), pair.columnType(database.engine())))
                .toArray(String[]::new));
        return Unit.of(pairs.stream().map(Pair::entity).toArray(Class<?>[]::new))
                .schema("validate")
                .set("hibernate.default_batch_fetch_size", 8)
                .open(database);
    }

    static Stream<Arguments> pairs() {
        return Arrays.stream(Engine.values())
                .flatMap(engine -> Pair.on(engine).stream().map(pair -> Arguments.of(engine, pair)));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("pairs")
    void persistsFindsQueriesOrdersAndJoins(Engine engine, Pair pair) {
        Unit unit = UNITS.on(engine);
        List<Object> ids = persistChain(unit, pair);
        String from = "select e.id from " + pair.table() + " e ";

        Row found = unit.find(pair.entity(), ids.get(2));
        assertThat(found.key()).isEqualTo(ids.get(2));
        assertThat(unit.list(from + "where e.id = ?1", ids.get(1))).containsExactly(ids.get(1));
        assertThat(unit.list(from + "where e.id in ?1", ids.subList(0, 2)))
                .containsExactlyInAnyOrderElementsOf(ids.subList(0, 2));
        assertThat(unit.list(from + "where e.parent.id = ?1", ids.get(0))).containsExactly(ids.get(1));
        assertThat(unit.list(from + "join e.children c where c.id = ?1", ids.get(3)))
                .containsExactly(ids.get(2));

        List<Object> ordered = unit.list(from + "order by e.id");
        assertThat(ordered).containsExactlyInAnyOrderElementsOf(ids);
        if (!UNORDERED_IN_A_TEST.contains(pair.format())) {
            assertThat(ordered).containsExactlyElementsOf(ids);
        }
        assertThat(unit.list(from + "where e.id > ?1 order by e.id", ordered.get(1)))
                .containsExactlyElementsOf(ordered.subList(2, ordered.size()));

        loadsSeveralInOneQuery(unit, pair, ids);
        matchesALiteral(unit, pair, ids.get(2));
    }

    /** Each row is the parent of the next. */
    private static List<Object> persistChain(Unit unit, Pair pair) {
        return unit.get(session -> {
            List<Object> ids = new ArrayList<>();
            Row parent = null;
            for (int i = 0; i < 5; i++) {
                Row row = Row.create(pair.entity());
                row.attachTo(parent);
                session.persist(row);
                ids.add(row.key());
                parent = row;
            }
            return ids;
        });
    }

    @SuppressWarnings({"deprecation", "removal"}) // findMultiple is not in Hibernate 6.
    private static void loadsSeveralInOneQuery(Unit unit, Pair pair, List<Object> ids) {
        List<Object> reversed = new ArrayList<>(ids);
        Collections.reverse(reversed);
        assertThat(unit.sqlOf(session -> {
                    List<? extends Row> rows =
                            session.byMultipleIds(pair.entity()).multiLoad(reversed);
                    assertThat(rows).extracting(Row::key).containsExactlyElementsOf(reversed);
                    assertThat(rows).extracting(row -> row.children().size()).containsExactly(0, 1, 1, 1, 1);
                }))
                .hasSize(2);
        assertThat(unit.sqlOf(session -> {
                    List<Row> proxies = ids.stream()
                            .<Row>map(id -> session.getReference(pair.entity(), id))
                            .toList();
                    assertThat(proxies).noneMatch(Hibernate::isInitialized);
                    assertThat(proxies).extracting(Row::key).containsExactlyElementsOf(ids);
                }))
                .hasSize(1);
    }

    private static void matchesALiteral(Unit unit, Pair pair, Object id) {
        if (id instanceof String || id instanceof Long) {
            String literal = id instanceof String ? "'" + id + "'" : id + "L";
            assertThat(unit.list("select id from " + pair.table() + " where id = " + literal))
                    .containsExactly(id);
        }
    }
}
