package dev.flakeid.spring.internal.actuate;

import dev.flakeid.Flakes;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.IdFormat;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Describes the generators for Actuator, and warns in the log, with or without it, of a layout that is running out. */
public final class GeneratorReports implements SmartInitializingSingleton {
    private static final System.Logger LOG = System.getLogger("dev.flakeid.spring");
    private static final Duration YEAR = Duration.ofSeconds(31_556_952);

    /** A health check's result, free of Boot's types, which differ between its generations. */
    public record HealthReport(String status, Map<String, Object> details) {}

    private final Flakes flakes;
    private final Duration warnBefore;

    public GeneratorReports(Flakes flakes) {
        this.flakes = flakes;
        this.warnBefore = flakes.settings().duration("flake.health.warn-before").orElse(Duration.ofDays(1825));
    }

    @Override
    public void afterSingletonsInstantiated() {
        flakes.status().forEach(status -> endWarning(status.format()).ifPresent(text -> LOG.log(Level.WARNING, text)));
    }

    /** Down only if IDs cannot be issued now. What will stop them later is a warning, since a restart would not help. */
    public HealthReport health() {
        List<GeneratorStatus> statuses = flakes.status();
        List<String> warnings = new ArrayList<>();
        for (GeneratorStatus status : statuses) {
            endWarning(status.format()).ifPresent(warnings::add);
            status.renewalFailure()
                    .ifPresent(failure -> warnings.add(
                            "The lease of '" + status.format() + "' is not being renewed: " + failure.getMessage()));
            if (!status.aheadOfClock().isZero()) {
                warnings.add("The clock has stepped back, and the time in new IDs of '%s' is %s ahead of it"
                        .formatted(status.format(), status.aheadOfClock()));
            }
        }
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("generators", statuses.stream().map(this::describe).toList());
        if (!warnings.isEmpty()) {
            details.put("warnings", warnings);
        }
        if (!flakes.isRunning()) {
            return new HealthReport("OUT_OF_SERVICE", details);
        }
        return new HealthReport(
                statuses.stream().anyMatch(status -> status.problem().isPresent()) ? "DOWN" : "UP", details);
    }

    List<Map<String, Object>> generators() {
        return flakes.status().stream().map(this::describeInFull).toList();
    }

    /** Returns the years until a format with a time runs out. */
    double yearsLeft(IdFormat<?> format) {
        return (double) timeLeft(format).toSeconds() / YEAR.toSeconds();
    }

    private Map<String, Object> describe(GeneratorStatus status) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("format", status.format().name());
        status.worker().ifPresent(worker -> facts.put("worker", Long.toUnsignedString(worker)));
        status.leaseBound().ifPresent(bound -> facts.put("leasedUntil", bound.toString()));
        if (status.format().hasTime()) {
            facts.put("clockSteps", status.clockSteps());
            facts.put("yearsLeft", (long) yearsLeft(status.format()));
        }
        status.problem().ifPresent(problem -> facts.put("problem", problem.getMessage()));
        return facts;
    }

    private Map<String, Object> describeInFull(GeneratorStatus status) {
        IdFormat<?> format = status.format();
        Map<String, Object> facts = describe(status);
        facts.put("type", format.type().getSimpleName());
        format.layout().ifPresent(layout -> facts.put("layout", layout.signature()));
        if (format.hasTime()) {
            facts.put("lastInstant", end(format).toString());
        }
        facts.put("issued", status.issued());
        facts.put("waits", status.waits());
        facts.put("renewals", status.renewals());
        status.renewalFailure().ifPresent(failure -> facts.put("renewalFailure", failure.getMessage()));
        return facts;
    }

    private Optional<String> endWarning(IdFormat<?> format) {
        return format.hasTime() && timeLeft(format).compareTo(warnBefore) < 0
                ? Optional.of("The format '%s' runs out at %s. Move its keys to another format before then"
                        .formatted(format, end(format)))
                : Optional.empty();
    }

    private Duration timeLeft(IdFormat<?> format) {
        // In seconds: for the widest layouts the nanoseconds overflow.
        return Duration.ofSeconds(
                end(format).getEpochSecond() - flakes.clock().instant().getEpochSecond());
    }

    /** A 64-bit format ends where its IDs stop fitting a {@code long}, unless it is already in use beyond that. */
    private Instant end(IdFormat<?> format) {
        boolean fitsLong = format.bits() == Long.SIZE
                && format.lastLongInstant().isAfter(flakes.clock().instant());
        return fitsLong ? format.lastLongInstant() : format.lastInstant();
    }
}
