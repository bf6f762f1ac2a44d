package dev.flakeid.migrate.internal.analysis;

import static java.util.stream.Collectors.toSet;

import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.NameResolver;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.request.RequestData;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What has been read about a request: the catalog, the columns to convert and the views on them. It never changes. */
public record Analysis(
        Database database, RequestData request, Catalog catalog, KeyColumns keyColumns, ViewUsage views) {
    public static Analysis read(Database database, RequestData request) {
        Catalog catalog = database.readCatalog(schemasNamedIn(request));
        KeyColumns keyColumns = new KeyColumns(catalog, request, database::hasFlakesOn);
        return new Analysis(
                database, request, catalog, keyColumns, new ViewUsage(database.syntax(), catalog, keyColumns));
    }

    /** The schema for the journal and the other helpers of this migration. */
    public String journalSchema() {
        return database.journalSchema(catalog, keyColumns.tables());
    }

    /** Whether inserts that give no ID will take this key's values from the SQL generator. */
    public boolean usesGenerator(ColumnName column) {
        return request.generatorLeases() != null
                && keyColumns.keys().contains(column)
                && !keyColumns.refersToAnother(column);
    }

    private static Set<String> schemasNamedIn(RequestData request) {
        Stream<List<String>> tables = Stream.concat(
                        request.tables().stream(),
                        request.references().stream().map(RequestData.DeclaredReference::table))
                .map(NameResolver::split)
                .filter(parts -> parts.size() == 2);
        Stream<List<String>> columns = request.references().stream()
                .map(reference -> NameResolver.split(reference.column()))
                .filter(parts -> parts.size() == 3);
        return Stream.concat(tables, columns).map(parts -> parts.get(0)).collect(toSet());
    }
}
