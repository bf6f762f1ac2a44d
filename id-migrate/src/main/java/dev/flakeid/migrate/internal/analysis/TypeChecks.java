package dev.flakeid.migrate.internal.analysis;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.request.FindingKind;

/** Checks the types of the columns to convert, and says what their new type means for clients. */
public final class TypeChecks {
    private final Route route;
    private final KeyColumns keyColumns;
    private final Findings findings;

    public TypeChecks(Analysis analysis, Findings findings) {
        this.route = analysis.request().route();
        this.keyColumns = analysis.keyColumns();
        this.findings = findings;
    }

    public void checkColumns() {
        keyColumns.members().forEach(this::examineType);
    }

    public void noteClients() {
        findings.note(
                FindingKind.CLIENTS.of("json"),
                route == Route.BIGINT
                        ? "JavaScript rounds numbers above 2^53, which every Snowflake is. Send IDs to clients as strings"
                        : "IDs become strings in JSON, the old ones too. Check the clients that take them for numbers");
    }

    private void examineType(Column column) {
        ColumnName id = column.id();
        if (!column.isInteger() && column.kind() != Column.Kind.of(route)) {
            findings.refuse(
                    FindingKind.TYPE.of(id),
                    "It is tied to a key, but its type is " + column.type() + ". Change it to an integer type first");
        } else if (column.is(Column.Trait.GENERATED) && keyColumns.changes(id)) {
            findings.refuse(
                    FindingKind.GENERATED.of(id), "It is a generated column. Drop it, migrate, and add it again");
        } else if (column.is(Column.Trait.DOMAIN) && keyColumns.changes(id)) {
            findings.askToAccept(
                    FindingKind.DOMAIN.of(id),
                    "Its domain %s gives way to the plain type, and the domain's default and constraints no longer apply"
                            .formatted(column.type()));
        }
        if (keyColumns.keys().contains(id) && !keyColumns.wasAskedFor(id)) {
            findings.note(
                    FindingKind.KEY.of(id),
                    "It is converted too, because it shares its values with a key that was asked for");
        }
    }
}
