package dev.flakeid.hibernate.features;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import dev.flakeid.Flake;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.Test;

/** Typed IDs as the keys of maps in JSON columns. */
class JsonKeysTest {
    private static final Flake ID = Flake.parse("9n2ciuz1wdesFnrGJU");

    record BookId(Flake value) {}

    /** Jackson reads this one back, as another ID. */
    record TagId(String value) {}

    record Counts(Map<BookId, Integer> byBook) {}

    @Entity(name = "Unreadable")
    static class Unreadable {
        @Id
        long id;

        @JdbcTypeCode(SqlTypes.JSON)
        Counts nested;

        @JdbcTypeCode(SqlTypes.JSON)
        List<Counts> listed;

        @JdbcTypeCode(SqlTypes.JSON)
        Map<TagId, Integer> direct;
    }

    public record PostId(@JsonValue Flake value) {
        public static PostId valueOf(String text) {
            return new PostId(Flake.parse(text));
        }
    }

    public record ShelfId(Flake value) {
        @Override
        public String toString() {
            return value.toString();
        }

        public static ShelfId valueOf(String text) {
            return new ShelfId(Flake.parse(text));
        }
    }

    static class BookKeys extends KeyDeserializer {
        @Override
        public Object deserializeKey(String key, DeserializationContext context) {
            return new BookId(Flake.parse(key.substring("BookId[value=".length(), key.length() - 1)));
        }
    }

    record Sound(
            Map<PostId, Integer> byPost,
            Map<ShelfId, ShelfId> byShelf,
            Map<Flake, BookId> byValue,
            @JsonDeserialize(keyUsing = BookKeys.class) Map<BookId, Integer> byBook) {}

    @Entity(name = "Loadable")
    static class Loadable {
        @Id
        long id;

        @JdbcTypeCode(SqlTypes.JSON)
        Sound content;
    }

    @Test
    void aKeyThatCannotBeReadBackIsReportedAtStartUp() {
        try (LogCapture log = LogCapture.of("dev.flakeid.hibernate")) {
            Unit.of(Unreadable.class).openWithoutDatabase("H2").close();

            assertThat(log.warnings())
                    .allSatisfy(warning -> assertThat(warning).contains("toString()", "valueOf(String)"))
                    .satisfiesExactlyInAnyOrder(
                            warning -> assertThat(warning).contains("Unreadable.nested", "Counts.byBook", "BookId"),
                            warning -> assertThat(warning).contains("Unreadable.listed", "Counts.byBook", "BookId"),
                            warning -> assertThat(warning).contains("Unreadable.direct", "TagId"));
        }
    }

    @Test
    void theFixesLoadAndGiveNoWarning() {
        try (TestDatabase database = Engine.H2.createDatabase();
                LogCapture log = LogCapture.of("dev.flakeid.hibernate");
                Unit unit = Unit.of(Loadable.class).open(database)) {
            Loadable row = new Loadable();
            row.content = new Sound(
                    Map.of(new PostId(ID), 1),
                    Map.of(new ShelfId(ID), new ShelfId(ID)),
                    Map.of(ID, new BookId(ID)),
                    Map.of(new BookId(ID), 2));
            unit.persist(row);

            assertThat(unit.find(Loadable.class, 0L).content).isEqualTo(row.content);
            assertThat(database.column("select content from loadable").get(0))
                    .contains("\"byPost\":{\"9n2ciuz1wdesFnrGJU\":1}")
                    .contains("\"byShelf\":{\"9n2ciuz1wdesFnrGJU\":{\"value\":");
            assertThat(log.warnings()).isEmpty();
        }
    }
}
