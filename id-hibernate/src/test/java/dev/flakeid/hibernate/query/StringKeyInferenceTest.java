package dev.flakeid.hibernate.query;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Hibernate infers a value's type in each place of a query in another way. A place that it misses would bind raw text. */
class StringKeyInferenceTest {
    private static final List<String> CONDITIONS = List.of(
            "n.id = $",
            "id(n) = $",
            "n.parent.id = $",
            "fk(n.parent) = $",
            "$ member of n.links",
            "$ in (select l from n.links l)",
            "n.id in ($, $)",
            "n.id between $ and $",
            "n.id is not distinct from $",
            "coalesce(n.parent.id, n.id) = $",
            "case n.id when $ then 1 else 0 end = 1",
            "(select m.id from Node m where m = n) = $");

    /** Here Hibernate infers nothing, and goes by the value's class. */
    private static final List<String> NOT_INFERRED = List.of(
            "(n.%1$s, n.weight) = (?1, 1)",
            "n.%1$s = coalesce(?1, n.parent.%1$s)",
            "nullif(n.%1$s, ?1) is null",
            "n.%1$s = case when n.weight = 1 then ?1 end");

    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> {
        Unit unit = Unit.of(Node.class).open(database);
        for (String id : List.of("0", "42", "66")) {
            Node node = new Node();
            node.id = id;
            node.typed = new NodeId(id);
            node.parent = node;
            node.links.add(id);
            unit.persist(node);
        }
        return unit;
    });

    record NodeId(String value) {}

    @Entity(name = "Node")
    static class Node {
        @Id
        @FlakeColumn(compat = true)
        String id;

        @ManyToOne
        Node parent;

        @ElementCollection
        @FlakeColumn(compat = true)
        Set<String> links = new HashSet<>();

        @FlakeColumn(compat = true)
        NodeId typed;

        int weight = 1;
    }

    static Stream<Arguments> conditions() {
        return Arrays.stream(Engine.values())
                .flatMap(engine -> CONDITIONS.stream().map(condition -> Arguments.of(engine, condition)));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("conditions")
    void aLiteralFindsItsRow(Engine engine, String condition) {
        assertThat(UNITS.on(engine).list("select n.id from Node n where " + condition.replace("$", "'42'")))
                .as(condition)
                .containsExactly("42");
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("conditions")
    void aParameterFindsItsRow(Engine engine, String condition) {
        assertThat(UNITS.on(engine).list("select n.id from Node n where " + condition.replace("$", "?1"), "42"))
                .as(condition)
                .containsExactly("42");
    }

    @OnEveryDatabase
    void elsewhereAStringIsRefused(Engine engine) {
        for (String condition : NOT_INFERRED) {
            String query = "select n.id from Node n where " + condition.formatted("id");
            assertFails(ErrorCode.UNSAFE_QUERY, () -> UNITS.on(engine).list(query, "42"));
        }
    }

    @OnEveryDatabase
    void aTypedIdIsConvertedEvenThere(Engine engine) {
        for (String condition : NOT_INFERRED) {
            String query = "select n.id from Node n where " + condition.formatted("typed");

            assertThat(UNITS.on(engine).list(query, new NodeId("42"))).as(query).containsExactly("42");
        }
    }
}
