package dev.flakeid.jdbc.internal.postgresql;

import dev.flakeid.IdFormat;
import dev.flakeid.jdbc.internal.lease.LeaseTableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/** Puts the functions of one format together. */
public final class PgScript {
    private final PgFormat format;

    public PgScript(IdFormat<?> source, Optional<String> schema) {
        this.format = new PgFormat(source, schema);
    }

    public PgScript inSchema(String schema) {
        return new PgScript(format.source, Optional.of(schema));
    }

    public void requireWorker(long number) {
        PgReservation.requireWorker(format, number);
    }

    /** There is none where SQL could not keep the IDs unique. */
    boolean hasGenerator() {
        return new PgGenerator(format).obstacle().isEmpty();
    }

    public String generatorName() {
        Optional<String> obstacle = new PgGenerator(format).obstacle();
        if (obstacle.isPresent()) {
            throw format.unsupported("has no SQL generator: " + obstacle.get());
        }
        return format.name(PgGenerator.SUFFIX);
    }

    public List<String> statements(LeaseTableName leaseTable, OptionalLong worker) {
        List<String> statements = new ArrayList<>();
        if (format.source.hasTime()) {
            statements.add(PgTime.timeFunction(format));
        }
        if (format.source.isTimeOrdered()) {
            statements.add(PgTime.lowestFunction(format));
        }
        statements.addAll(new PgText(format, format.source).functions("text"));
        statements.addAll(new PgText(format, format.source.forTextColumn()).functions("column_text"));
        if (hasGenerator()) {
            statements.addAll(new PgGenerator(format).statements(leaseTable, worker));
        }
        return List.copyOf(statements);
    }

    public String script(LeaseTableName leaseTable, OptionalLong worker) {
        String header =
                "-- Flake ID: functions for '" + format.source.name() + "' (" + format.layout.signature() + ")\n"
                        + new PgGenerator(format)
                                .obstacle()
                                .map(reason -> "-- There is no generator: " + reason.replace('\n', ' ') + "\n")
                                .orElse("");
        return statements(leaseTable, worker).stream().collect(Collectors.joining(";\n\n", header + "\n", ";\n"));
    }
}
