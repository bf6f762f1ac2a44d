package dev.flakeid.hibernate.mapping;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Snowflake;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.Test;

/** Mastodon's layout has no worker, so its IDs can be stored but not issued. */
class ReadOnlyLayoutTest {
    @Entity(name = "Mirrored")
    static class Mirrored {
        @Id
        @FlakeColumn(format = "mastodon")
        Snowflake id = Snowflake.parse("103270115826048975");

        @FlakeColumn(format = "mastodon")
        String replyTo = "103270115826048974";
    }

    @Entity(name = "Issued")
    static class Issued {
        @Id
        @FlakeId(format = "mastodon")
        Snowflake id;
    }

    private static Unit.Builder unitOf(Class<?> entity) {
        return Unit.of(entity).set("flake.formats.mastodon.layout", "time:48,sequence:16");
    }

    @Test
    void flakeColumnMapsIt() {
        try (TestDatabase database = Engine.H2.createDatabase();
                Unit unit = unitOf(Mirrored.class).open(database)) {
            Mirrored status = unit.persist(new Mirrored());
            assertThat(unit.find(Mirrored.class, status.id).replyTo).isEqualTo("103270115826048974");
        }
    }

    @Test
    void flakeIdStopsTheStartUpWithTheReasonEvenWithoutADatabase() {
        assertFails(ErrorCode.INVALID_LAYOUT, () -> unitOf(Issued.class).openWithoutDatabase("H2"))
                .contains("'mastodon'", "two processes would issue the same IDs", "@FlakeColumn");
    }
}
