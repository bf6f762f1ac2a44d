package dev.flakeid;

import dev.flakeid.Field.Kind;
import dev.flakeid.internal.Access;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** This package's end of the bridge from the internal ones. */
final class PackageAccess extends Access {
    @Override
    public Field newField(String name, Kind kind, int bits, long argument, Map<String, Long> labels) {
        return new Field(name, kind, bits, 0, argument, labels);
    }

    @Override
    public long argument(Field field) {
        return field.argument;
    }

    @Override
    public Map<String, Long> labels(Field field) {
        return field.labels;
    }

    @Override
    public Layout withLabels(Layout layout, String field, Map<String, Long> labels) {
        return layout.withLabels(field, labels);
    }

    @Override
    public TextEncoding fixedWidth(TextEncoding encoding) {
        return encoding.fixedWidth();
    }

    @Override
    public String name(TextEncoding encoding) {
        return encoding.name;
    }

    @Override
    public List<Integer> hexGroups(TextEncoding encoding) {
        return encoding.hexGroups;
    }

    @Override
    public boolean hasLeases(Flakes flakes) {
        return flakes.openSession().hasLeases();
    }

    @Override
    public <T> Attempt<T> newAttempt(@Nullable T id, Duration retryAfter) {
        return new Attempt<>(id, retryAfter);
    }

    @Override
    public GeneratorStatus newStatus(
            IdFormat<?> format,
            OptionalLong worker,
            Optional<Instant> leaseBound,
            Optional<FlakeException> problem,
            Optional<FlakeException> longProblem,
            Optional<FlakeException> renewalFailure,
            Duration aheadOfClock,
            long issued,
            long waits,
            long clockSteps,
            long renewals) {
        return new StatusSnapshot(
                format,
                worker,
                leaseBound,
                problem,
                longProblem,
                renewalFailure,
                aheadOfClock,
                issued,
                waits,
                clockSteps,
                renewals);
    }
}
