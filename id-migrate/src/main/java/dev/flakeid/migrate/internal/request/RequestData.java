package dev.flakeid.migrate.internal.request;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.migrate.Route;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a {@code MigrationRequest}.
 *
 * @param generatorLeases where the SQL generator reserves its worker, or null where it is not used
 */
public record RequestData(
        Route route,
        IdFormat<?> format,
        boolean allTables,
        List<String> tables,
        List<DeclaredReference> references,
        List<String> dismissed,
        List<String> accepted,
        Map<String, String> replacements,
        Map<String, String> sequences,
        @Nullable LeaseTable generatorLeases,
        boolean comparesViewRows) {
    /** A reference that has no foreign key. */
    public record DeclaredReference(String column, String table) {}

    public RequestData {
        tables = List.copyOf(tables);
        references = List.copyOf(references);
        dismissed = List.copyOf(dismissed);
        accepted = List.copyOf(accepted);
        replacements = Collections.unmodifiableMap(new LinkedHashMap<>(replacements));
        sequences = Collections.unmodifiableMap(new LinkedHashMap<>(sequences));
    }

    public static IdFormat<?> usualFormat(Route route) {
        return route == Route.UUID ? Formats.FLAKE : Formats.SNOWFLAKE;
    }

    public static FlakeException invalid(String reason) {
        return new FlakeException(ErrorCode.MIGRATION_INVALID_REQUEST, reason);
    }

    /** The tables asked for, in a form that does not depend on their order. */
    public String selection() {
        return allTables ? "all" : tables.stream().sorted().distinct().collect(joining(", "));
    }

    /** Returns this request with an earlier one's decisions too. Its own replacements and sequences come first. */
    public RequestData withDecisionsOf(RequestData earlier) {
        return new RequestData(
                route,
                format,
                allTables,
                tables,
                union(earlier.references, references),
                union(earlier.dismissed, dismissed),
                union(earlier.accepted, accepted),
                union(earlier.replacements, replacements),
                union(earlier.sequences, sequences),
                generatorLeases,
                comparesViewRows);
    }

    private static <T> List<T> union(List<T> earlier, List<T> later) {
        return Stream.concat(earlier.stream(), later.stream()).distinct().toList();
    }

    private static Map<String, String> union(Map<String, String> earlier, Map<String, String> later) {
        Map<String, String> both = new LinkedHashMap<>(earlier);
        both.putAll(later);
        return both;
    }
}
