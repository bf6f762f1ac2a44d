package dev.flakeid.hibernate.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.FlakeIdIntegration;
import dev.flakeid.hibernate.IdColumn;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestClock;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

class TimeRangeTest {
    private static final Instant START = Instant.parse("2025-03-01T00:00:00Z");

    record EventId(Flake value) {}

    @Entity(name = "Happening")
    static class Happening {
        @Id
        @FlakeId
        EventId id;

        @FlakeId(format = "ulid")
        String reference;

        int minuteOfDay;
    }

    @OnEveryDatabase
    void rowsBetweenTwoInstantsAreFoundThroughTheKeysIndex(Engine engine) {
        TestClock clock = TestClock.at(START);
        try (TestDatabase database = engine.createDatabase();
                Flakes flakes = Flakes.builder().clock(clock).build();
                Unit unit = Unit.of(Happening.class)
                        .set(FlakeIdIntegration.FLAKES, flakes)
                        .open(database)) {
            unit.run(session -> {
                for (int minute = 0; minute < 500; minute++) {
                    Happening happening = new Happening();
                    happening.minuteOfDay = minute;
                    session.persist(happening);
                    session.flush();
                    session.clear();
                    clock.advance(Duration.ofMinutes(1));
                }
            });
            IdColumn<EventId> ids = IdColumn.of(unit.factory(), Happening.class, "id", EventId.class);
            IdColumn<String> references = IdColumn.of(unit.factory(), Happening.class, "reference", String.class);
            Instant from = START.plus(Duration.ofMinutes(100));
            Instant to = START.plus(Duration.ofMinutes(102));
            String query = "select minuteOfDay from Happening where %s between ?1 and ?2 order by id";

            assertThat(unit.list(query.formatted("reference"), references.lowest(from), references.highest(to)))
                    .containsExactly(100, 101, 102);
            unit.statements().clear();
            assertThat(unit.list(query.formatted("id"), ids.lowest(from), ids.highest(to)))
                    .containsExactly(100, 101, 102);
            assertThat(plan(
                            unit,
                            unit.statements().get(0),
                            ids.toColumn(ids.lowest(from)),
                            ids.toColumn(ids.highest(to))))
                    .containsPattern(
                            switch (engine) {
                                case H2 -> "PRIMARY_KEY\\w*: ID >=";
                                case POSTGRESQL -> "Index Cond: \\(\\(id >=";
                                case MARIADB, MYSQL -> "range PRIMARY";
                            });
        }
    }

    private static String plan(Unit unit, String sql, Object from, Object to) {
        return unit.get(session -> session.doReturningWork(connection -> {
            try (PreparedStatement statement = connection.prepareStatement("explain " + sql)) {
                statement.setObject(1, from);
                statement.setObject(2, to);
                List<String> cells = new ArrayList<>();
                try (ResultSet rows = statement.executeQuery()) {
                    while (rows.next()) {
                        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                            cells.add(rows.getString(i));
                        }
                    }
                }
                return String.join(" ", cells);
            }
        }));
    }
}
