package dev.flakeid.migrate.internal.standard;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.sqltext.SqlSyntax;
import dev.flakeid.migrate.internal.sqltext.Token;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parts of a {@link Catalog} that H2 and MariaDB both read from {@code information_schema}. */
public final class StandardCatalog {
    private StandardCatalog() {}

    /**
     * Builds foreign keys from rows in the order of their columns, each with {@code table_schema}, {@code table_name},
     * {@code constraint_name}, {@code column_name}, {@code parent_schema}, {@code parent_table} and {@code parent_column}.
     */
    public static List<Reference> foreignKeys(List<Row> rows) {
        Map<List<Object>, Reference> references = new LinkedHashMap<>();
        for (Row row : rows) {
            String name = row.text("constraint_name");
            Reference reference = references.computeIfAbsent(
                    List.of(row.table(), name),
                    key -> new Reference(
                            name,
                            row.table(),
                            new ArrayList<>(),
                            row.table("parent_schema", "parent_table"),
                            new ArrayList<>()));
            reference.childColumns().add(row.text("column_name"));
            reference.parentColumns().add(row.text("parent_column"));
        }
        return List.copyOf(references.values());
    }

    public static Map<TableName, List<String>> primaryKeys(List<Row> rows) {
        return rows.stream()
                .collect(groupingBy(
                        Row::table, Collectors.mapping(row -> row.text("column_name"), Collectors.toList())));
    }

    public static Map<TableName, List<Column>> columns(List<Row> rows, Function<Row, Column> read) {
        return rows.stream().collect(groupingBy(Row::table, Collectors.mapping(read, Collectors.toList())));
    }

    /** Returns the sequence in a default such as {@code nextval(a.b)} or {@code NEXT VALUE FOR a.b}, or null. */
    public static @Nullable TableName sequenceIn(@Nullable String expression, SqlSyntax syntax) {
        Tokens tokens = Tokens.of(Objects.requireNonNullElse(expression, ""), syntax);
        for (int i = 0; i < tokens.size(); i++) {
            int name = tokens.at(i).is("nextval") ? i + 2 : tokens.at(i).is("NEXT") ? i + 3 : -1;
            if (name >= 0 && tokens.at(name + 1).is(".")) {
                return new TableName(tokens.at(name).text(), tokens.at(name + 2).text());
            }
        }
        return null;
    }

    /** Returns whether a default is a sequence's next value and nothing more. */
    public static boolean isOnlyNextValue(String expression, SqlSyntax syntax) {
        Tokens tokens = Tokens.of(expression, syntax);
        return tokens.size() == 6 && tokens.at(0).is("nextval", "NEXT");
    }

    /** Returns the clause that adds a foreign key again, from a row with its {@code delete_rule} and {@code update_rule}. */
    public static String addForeignKey(Database database, Reference reference, Row rules) {
        return "ALTER TABLE %s ADD CONSTRAINT %s FOREIGN KEY (%s) REFERENCES %s (%s) ON DELETE %s ON UPDATE %s"
                .formatted(
                        database.quote(reference.child()),
                        database.quote(requireNonNull(reference.constraint())),
                        database.quote(reference.childColumns()),
                        database.quote(reference.parent()),
                        database.quote(reference.parentColumns()),
                        rules.text("delete_rule"),
                        rules.text("update_rule"));
    }

    /** A query that gives a row where a table has this constraint. */
    public static String hasConstraint(Database database, TableName table, String constraint, String type) {
        return "SELECT 1 FROM INFORMATION_SCHEMA.table_constraints WHERE " + isTable(database, table)
                + " AND constraint_name = " + database.literal(constraint) + " AND constraint_type = '" + type + "'";
    }

    /** A condition on {@code table_schema} and {@code table_name}. */
    public static String isTable(Database database, TableName table) {
        return "table_schema = " + database.literal(table.schema()) + " AND table_name = "
                + database.literal(table.name());
    }

    /** Returns where a new sequence starts: at the table's counter, and in any case above every ID in use. */
    public static String firstFreeId(Database database, Column column, String counterQuery) {
        return "(SELECT greatest(coalesce(max(%s), 0) + 1, coalesce((%s), 1)) FROM %s)"
                .formatted(
                        database.quote(column.name()),
                        counterQuery,
                        database.quote(column.id().table()));
    }

    public static void refuseGenerator(Analysis analysis) {
        if (analysis.request().generatorLeases() != null) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "Only PostgreSQL has a SQL generator. Leave that option out, and inserts that give no ID draw from a sequence");
        }
    }

    /** Refuses the generated columns of a table that are computed from its converted columns. */
    public static void refuseGeneratedColumns(Analysis analysis, Findings findings, TableName table) {
        Set<String> changed = analysis.keyColumns().changesOf(table).stream()
                .map(it -> it.name().toLowerCase(Locale.ROOT))
                .collect(toSet());
        for (Row row : analysis.database()
                .sql()
                .rows("SELECT column_name, generation_expression FROM INFORMATION_SCHEMA.columns WHERE "
                        + isTable(analysis.database(), table) + " AND generation_expression IS NOT NULL")) {
            if (mentions(
                    row.text("generation_expression"),
                    changed,
                    analysis.database().syntax())) {
                findings.refuse(
                        FindingKind.GENERATED.of(table.column(row.text("column_name"))),
                        "It is computed from something that changes. Drop it, migrate, and add it again");
            }
        }
    }

    /** Returns whether SQL as the server prints it names any of these columns, given in lower case. */
    public static boolean mentions(String sql, Set<String> columns, SqlSyntax syntax) {
        return Tokens.of(sql, syntax).all().stream()
                .anyMatch(token -> token.kind() == Token.Kind.QUOTED
                        && columns.contains(token.text().toLowerCase(Locale.ROOT)));
    }
}
