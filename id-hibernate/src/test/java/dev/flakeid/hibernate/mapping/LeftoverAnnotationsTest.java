package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** An application that adopts {@code @FlakeId} may forget to remove what generated its keys before. */
class LeftoverAnnotationsTest {
    @Entity(name = "WasIdentity")
    static class WasIdentity {
        @Id
        @FlakeId
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;
    }

    @Entity(name = "WasSequence")
    static class WasSequence {
        @Id
        @FlakeId
        @GeneratedValue
        Long id;
    }

    @Entity(name = "WasRandom")
    static class WasRandom {
        @Id
        @FlakeId
        @GeneratedValue(strategy = GenerationType.UUID)
        UUID id;
    }

    @Test
    void flakeIdWinsOverGeneratedValue() {
        try (TestDatabase database = Engine.H2.createDatabase();
                Unit unit = Unit.of(WasIdentity.class, WasSequence.class, WasRandom.class)
                        .open(database)) {
            Instant before = Instant.now().minusSeconds(60);

            assertThat(unit.persist(new WasIdentity()).id).isGreaterThan(1L << 53);
            assertThat(unit.persist(new WasSequence()).id).isGreaterThan(1L << 53);
            assertThat(Flake.from(unit.persist(new WasRandom()).id).instant())
                    .isBetween(before, Instant.now().plusSeconds(60));
        }
    }
}
