package dev.flakeid.internal.lease;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.internal.lease.LeaseSimulation.Event;
import dev.flakeid.internal.lease.LeaseSimulation.Flaw;
import java.util.EnumMap;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeaseSimulationTest {
    private static final Logger LEASE_LOG = Logger.getLogger("dev.flakeid.lease");

    private final Map<Event, Long> events = new EnumMap<>(Event.class);

    /** Thousands of holders find their leases in other hands, and each logs an error. */
    @BeforeAll
    static void silenceTheLog() {
        LEASE_LOG.setLevel(Level.OFF);
    }

    @AfterAll
    static void restoreTheLog() {
        LEASE_LOG.setLevel(null);
    }

    @Test
    void tenThousandSchedulesGiveNoDuplicateThoughHalfOfTheStoresLoseWrites() {
        Stream.of(Event.values()).forEach(event -> events.put(event, 0L));
        for (int seed = 0; seed < 10_000; seed++) {
            new LeaseSimulation(seed, seed % 2 == 1, Flaw.NONE, events).run();
        }
        System.out.println("Lease simulation: " + events);
        assertThat(events.remove(Event.DUPLICATE)).isZero();
        assertThat(events)
                .allSatisfy((event, count) -> assertThat(count).as("%s", event).isGreaterThan(5000));
    }

    @ParameterizedTest
    @CsvSource({"HOLDER_IGNORES_ITS_BOUND, false", "STORE_IGNORES_ITS_LOSS, true"})
    void withoutASafeguardThereIsADuplicate(Flaw flaw, boolean losesWrites) {
        for (int seed = 0; seed < 200 && !events.containsKey(Event.DUPLICATE); seed++) {
            new LeaseSimulation(seed, losesWrites, flaw, events).run();
        }
        assertThat(events).containsKey(Event.DUPLICATE);
    }
}
