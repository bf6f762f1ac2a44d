package dev.flakeid.hibernate.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;

class HqlInsertTest {
    @RegisterExtension
    static final SharedUnits UNITS =
            new SharedUnits(database -> Unit.of(Memo.class, Archive.class).open(database));

    @Entity(name = "Memo")
    static class Memo {
        @Id
        @FlakeId
        Flake id;

        String body;
    }

    @Entity(name = "Archive")
    static class Archive {
        @Id
        @FlakeId
        String id;

        String body;
    }

    private static void execute(Unit unit, String hql) {
        unit.run(session -> session.createMutationQuery(hql).executeUpdate());
    }

    @OnEveryDatabase
    void insertValuesGeneratesEachKey(Engine engine) {
        Unit unit = UNITS.on(engine);
        for (String entity : List.of("Memo", "Archive")) {
            execute(unit, "insert into " + entity + " (body) values ('one'), ('two')");

            assertThat(unit.list("select id from " + entity + " where body in ('one', 'two')"))
                    .hasSize(2)
                    .allSatisfy(id -> assertThat(id.toString()).hasSize(18));
        }
    }

    @OnEveryDatabase
    void hibernateRefusesInsertSelectWithoutTheKey(Engine engine) {
        assertThatThrownBy(() -> execute(UNITS.on(engine), "insert into Archive (body) select body from Memo"))
                .hasMessageContaining("without bulk insertion capable identifier generator");
    }
}
