package dev.flakeid.spring.internal.actuate;

import dev.flakeid.Flakes;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.IdFormat;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;

/** Meters for each format in use. They read the generators' own counts, and add nothing to the issuing of an ID. */
public final class FlakeMetrics implements MeterBinder {
    private final Flakes flakes;
    private final GeneratorReports reports;

    public FlakeMetrics(Flakes flakes, GeneratorReports reports) {
        this.flakes = flakes;
        this.reports = reports;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        Set<String> bound = ConcurrentHashMap.newKeySet();
        bindNewFormats(registry, bound);
        // A format may first be used at any time. Each reading of this gauge adds the meters that are missing.
        Gauge.builder("flake.generators", () -> bindNewFormats(registry, bound))
                .description("Generators in use")
                .register(registry);
    }

    /** Returns the number of generators. */
    private int bindNewFormats(MeterRegistry registry, Set<String> bound) {
        List<GeneratorStatus> statuses = flakes.status();
        for (GeneratorStatus status : statuses) {
            if (bound.add(status.format().name())) {
                bind(registry, status.format());
            }
        }
        return statuses.size();
    }

    private void bind(MeterRegistry registry, IdFormat<?> format) {
        counter("flake.ids.issued", "IDs issued", format, GeneratorStatus::issued)
                .register(registry);
        counter("flake.waits", "Calls that had to wait for an ID", format, GeneratorStatus::waits)
                .register(registry);
        counter("flake.clock.steps", "Times that the clock stepped back", format, GeneratorStatus::clockSteps)
                .register(registry);
        counter("flake.lease.renewals", "Renewals of the worker's lease", format, GeneratorStatus::renewals)
                .register(registry);
        if (format.hasTime()) {
            Gauge.builder("flake.layout.years.left", () -> reports.yearsLeft(format))
                    .description("Years until the format runs out")
                    .tag("format", format.name())
                    .register(registry);
        }
    }

    private FunctionCounter.Builder<Flakes> counter(
            String name, String description, IdFormat<?> format, ToLongFunction<GeneratorStatus> count) {
        return FunctionCounter.builder(name, flakes, source -> (double) source.status().stream()
                        .filter(status -> status.format().name().equals(format.name()))
                        .mapToLong(count)
                        .sum())
                .description(description)
                .tag("format", format.name());
    }
}
