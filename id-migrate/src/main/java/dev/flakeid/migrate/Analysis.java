package dev.flakeid.migrate;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** What is known of a request before any SQL is written: the columns, the data and the findings. It only reads. */
final class Analysis {
    final Backend backend;
    final MigrationRequest request;
    final Catalog catalog;
    final Family family;
    final Findings findings;
    final Definitions definitions;

    private final Map<TableName, Long> rows = new HashMap<>();

    Analysis(Backend backend, MigrationRequest request) {
        this.backend = backend;
        this.request = request;
        this.catalog = backend.readCatalog(schemasNamedIn(request));
        this.family = new Family(catalog, request, backend::hasFlakesOn);
        this.findings = new Findings(request);
        this.definitions = new Definitions(backend, catalog, family, findings, request.route);
    }

    /** Looks for everything that would make the conversion unsafe, whichever way it is then done. */
    void examine(Instant now) {
        family.members().forEach(this::examineType);
        rows.putAll(dataChecks(now).checkRanges());
        new ReferenceHints(this).suggest();
        new RoutineScan(this).scan();
        definitions.reviewViews();
        findings.note(
                "clients:json",
                request.route == Route.BIGINT
                        ? "JavaScript rounds numbers above 2^53, which every Snowflake is. Send IDs to clients as strings"
                        : "IDs become strings in JSON, the old ones too. Check the clients that take them for numbers");
    }

    DataChecks dataChecks(Instant now) {
        return new DataChecks(this, now);
    }

    private void examineType(Column column) {
        ColumnName id = column.id();
        if (!column.isInteger() && column.kind() != Column.Kind.of(request.route)) {
            findings.refuse(
                    "type:" + id,
                    "It is tied to a key, but its type is " + column.type() + ". Change it to an integer type first");
        } else if (column.is(Column.Trait.GENERATED) && family.changes(id)) {
            findings.refuse("generated:" + id, "It is a generated column. Drop it, migrate, and add it again");
        } else if (column.is(Column.Trait.DOMAIN) && family.changes(id)) {
            findings.askToAccept(
                    "domain:" + id,
                    "Its domain %s gives way to the plain type, and the domain's default and constraints no longer apply"
                            .formatted(column.type()));
        }
        if (family.keys().contains(id) && !family.wasAskedFor(id)) {
            findings.note(
                    "key:" + id, "It is converted too, because it shares its values with a key that was asked for");
        }
    }

    OptionalLong rowsOf(TableName table) {
        Long count = rows.get(table);
        return count == null ? OptionalLong.empty() : OptionalLong.of(count);
    }

    /** Whether inserts that give no ID will take this key's values from the SQL generator. */
    boolean usesGenerator(ColumnName column) {
        return request.generatorLeases != null && family.keys().contains(column) && !family.refersToAnother(column);
    }

    private static Set<String> schemasNamedIn(MigrationRequest request) {
        Stream<List<String>> tables = Stream.concat(
                        request.tables.stream(), request.references.stream().map(MigrationRequest.Reference::table))
                .map(Names::split)
                .filter(parts -> parts.size() == 2);
        Stream<List<String>> columns = request.references.stream()
                .map(reference -> Names.split(reference.column()))
                .filter(parts -> parts.size() == 3);
        return Stream.concat(tables, columns).map(parts -> parts.get(0)).collect(toSet());
    }
}
