package dev.flakeid.hibernate.query;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.IdColumn;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import org.hibernate.annotations.Filter;
import org.hibernate.annotations.FilterDef;
import org.hibernate.annotations.ParamDef;
import org.junit.jupiter.api.Test;

class FiltersTest {
    @Entity(name = "Note")
    @FilterDef(name = "byId", parameters = @ParamDef(name = "wanted", type = Flake.class))
    @FilterDef(name = "byCode", parameters = @ParamDef(name = "wanted", type = String.class))
    @Filter(name = "byId", condition = "id = :wanted")
    @Filter(name = "byCode", condition = "code = :wanted")
    static class Note {
        @Id
        @FlakeId
        Flake id;

        @FlakeId(storage = Storage.TEXT)
        Flake code;
    }

    @Entity(name = "InText")
    @FilterDef(name = "byId", parameters = @ParamDef(name = "wanted", type = Flake.class))
    static class InText {
        @Id
        @FlakeId(storage = Storage.TEXT)
        Flake id;
    }

    @OnEveryDatabase
    void aParameterIsAValueTypeInItsDefaultColumnOrGoesThroughIdColumn(Engine engine) {
        try (TestDatabase database = engine.createDatabase();
                Unit unit = Unit.of(Note.class).open(database)) {
            Note note = unit.persist(new Note());
            unit.persist(new Note());
            IdColumn<Flake> codes = IdColumn.of(unit.factory(), Note.class, "code", Flake.class);

            assertThat(filtered(unit, "byId", note.id)).containsExactly(note.id);
            assertThat(filtered(unit, "byCode", codes.toColumn(note.code))).containsExactly(note.id);
        }
    }

    @Test
    void aParameterThatFitsNoAttributeStopsTheStartUp() {
        assertFails(ErrorCode.INVALID_MAPPING, () -> Unit.of(InText.class).openWithoutDatabase("MariaDB"))
                .contains("'wanted' of the filter 'byId'", "InText.id", "Declare it as a String");
    }

    private static List<Flake> filtered(Unit unit, String filter, Object wanted) {
        return unit.get(session -> {
            session.enableFilter(filter).setParameter("wanted", wanted);
            return session.createSelectionQuery("select id from Note", Flake.class)
                    .getResultList();
        });
    }
}
