package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.Row;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each format in its own type and default column, and as a string in text. Narrow ones lease their workers. */
class EveryFormatTest {
    private static final Map<String, String> DECLARED = Map.of(
            "flake.formats.js-safe.layout", "time:41,worker:4,sequence:8",
            "flake.formats.js-safe.epoch", "2024-01-01T00:00:00Z",
            "flake.formats.js-safe.text", "base62",
            "flake.formats.wide.layout", "time:48,worker:16,sequence:16,random:32");

    private static final List<Case> CASES = cases();

    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> {
        Unit.Builder unit = Unit.of(CASES.stream().map(Case::entity).toArray(Class<?>[]::new));
        DECLARED.forEach(unit::set);
        return unit.open(database);
    });

    record Case(IdFormat<?> format, Class<? extends Row> entity) {
        @Override
        public String toString() {
            return entity.getSimpleName();
        }
    }

    private static List<Case> cases() {
        List<IdFormat<?>> formats = new ArrayList<>(Formats.all());
        try (Flakes flakes = Flakes.configure(DECLARED)) {
            formats.addAll(List.of(flakes.format("js-safe"), flakes.format("wide")));
        }
        List<Case> cases = new ArrayList<>();
        for (IdFormat<?> format : formats) {
            String name = format.name().replace('-', '_');
            cases.add(new Case(format, Row.define("own_" + name, format.type(), format.name(), Storage.AUTO, false)));
            cases.add(new Case(format, Row.define("text_" + name, String.class, format.name(), Storage.TEXT, false)));
        }
        return cases;
    }

    static Stream<Arguments> everyFormatOnEveryDatabase() {
        return Arrays.stream(Engine.values()).flatMap(engine -> CASES.stream().map(each -> Arguments.of(engine, each)));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("everyFormatOnEveryDatabase")
    void persistsFindsAndSortsByItsBytes(Engine engine, Case each) {
        Unit unit = UNITS.on(engine);
        List<Row> rows =
                Stream.generate(() -> Row.create(each.entity)).limit(20).toList();
        unit.run(session -> rows.forEach(session::persist));

        Object id = rows.get(7).key();
        assertThat(unit.find(each.entity, id).key()).isEqualTo(id);

        List<Object> stored = unit.list("select id from " + each + " order by id");
        assertThat(stored)
                .containsExactlyInAnyOrderElementsOf(rows.stream().map(Row::key).toList());
        List<byte[]> bytes =
                stored.stream().map(key -> bytesOf(each.format, key)).toList();
        if (each.format.isTimeOrdered()) {
            assertThat(bytes).isSortedAccordingTo(Arrays::compareUnsigned);
        }
    }

    private static <T> byte[] bytesOf(IdFormat<T> format, Object key) {
        return format.toBytes(
                key instanceof String text ? format.parse(text) : format.type().cast(key));
    }
}
