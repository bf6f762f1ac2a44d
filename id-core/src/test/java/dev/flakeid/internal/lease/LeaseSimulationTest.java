package dev.flakeid.internal.lease;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LeaseSimulationTest {
    private static Map<LeaseSimulation.Event, Long> simulate(int schedules, boolean checksBound) {
        Map<LeaseSimulation.Event, Long> counts = new EnumMap<>(LeaseSimulation.Event.class);
        Stream.of(LeaseSimulation.Event.values()).forEach(event -> counts.put(event, 0L));
        for (int seed = 0; seed < schedules; seed++) {
            new LeaseSimulation(seed, checksBound, counts).run();
        }
        return counts;
    }

    @Test
    void tenThousandSchedulesGiveNoDuplicate() {
        Map<LeaseSimulation.Event, Long> events = simulate(10_000, true);
        System.out.println("Lease simulation: " + events);
        assertThat(events.remove(LeaseSimulation.Event.DUPLICATE)).isZero();
        assertThat(events)
                .allSatisfy((event, count) -> assertThat(count).as("%s", event).isGreaterThan(5000));
    }

    @Test
    void withoutTheBoundCheckThereAreDuplicates() {
        assertThat(simulate(200, false).get(LeaseSimulation.Event.DUPLICATE)).isPositive();
    }
}
