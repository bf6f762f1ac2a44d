package dev.flakeid.hibernate.internal.check;

import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.TextCase;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.jspecify.annotations.Nullable;

/** Finds the columns that would refuse, damage, confuse or misorder their IDs. Schema validation lets them pass. */
public final class ColumnCheck {
    private final Connection connection;
    private final SqlStringGenerationContext sql;

    public ColumnCheck(Connection connection, SqlStringGenerationContext sql) {
        this.connection = connection;
        this.sql = sql;
    }

    /**
     * Returns what is wrong with a column and how to mend it.
     *
     * @param serial whether the column still gets its values from an old sequence, and so may be narrow
     * @param pending whether an online migration is about to give the column its type
     */
    public Optional<String> problemOf(MappedColumn column, boolean serial, boolean pending) throws SQLException {
        ActualColumn actual = ActualColumn.read(connection, column, sql);
        if (pending && actual.isInteger()) {
            return Optional.empty();
        }
        IdMapping mapping = column.mapping();
        String problem = switch (mapping.storage()) {
            case BIGINT -> serial && actual.isInteger() ? null : asBigint(actual);
            case NUMERIC -> asNumeric(actual, mapping);
            case UUID -> asUuid(actual, column);
            case BINARY -> asBinary(actual, column);
            case TEXT, AUTO -> asText(actual, column);
        };
        return Optional.ofNullable(problem)
                .map(rest -> "The column %s, which holds the %s IDs of %s, is %s%s"
                        .formatted(column, mapping.format(), mapping.attribute(), actual, rest));
    }

    private static @Nullable String asBigint(ActualColumn actual) {
        if (actual.holds64Bits()) {
            return null;
        }
        return actual.isInteger() || actual.isDecimal()
                ? ", too narrow for them. Widen it to bigint, as `flake migrate run --to bigint` does"
                : wrongKind(actual, "bigint");
    }

    private static @Nullable String asNumeric(ActualColumn actual, IdMapping mapping) {
        boolean unsignedBigint = actual.typeName().equals("bigint unsigned") && mapping.columnSize() <= 20;
        return unsignedBigint || (actual.isDecimal() && actual.holds(mapping.columnSize()))
                ? null
                : ", which cannot hold them all. Change it to numeric(" + mapping.columnSize() + ")";
    }

    private static @Nullable String asUuid(ActualColumn actual, MappedColumn column) {
        if (!actual.isUuid()) {
            return wrongKind(actual, "uuid");
        }
        return column.type().vendor().uuidSuits(column.mapping().format()) ? null : unsuitableUuid();
    }

    private static @Nullable String asBinary(ActualColumn actual, MappedColumn column) {
        int length = column.mapping().columnSize();
        if (actual.isUuid()
                && length == 16
                && !column.type().vendor().uuidSuits(column.mapping().format())) {
            return unsuitableUuid();
        }
        if (!actual.isBinary()) {
            return wrongKind(actual, column.type().vendor().binaryColumnType(length));
        }
        boolean fits = actual.isFixedBinary() ? actual.size() == length : actual.holds(length);
        return fits ? null : ", but each has %d bytes. Change it to binary(%d)".formatted(length, length);
    }

    private @Nullable String asText(ActualColumn actual, MappedColumn column) throws SQLException {
        IdMapping mapping = column.mapping();
        String wanted = "varchar(" + mapping.columnSize() + ")";
        if (!actual.isText()) {
            return wrongKind(actual, wanted);
        }
        if (!actual.holds(mapping.columnSize())) {
            return ", too short for them. Change it to " + wanted;
        }
        if (!TextCase.matters(mapping.format().forTextColumn())) {
            return null;
        }
        String collation = column.type().vendor().binaryCollation();
        String fix = "Change it to " + wanted
                + (collation == null
                        ? " with a binary collation"
                        : " collate " + sql.getDialect().quoteCollation(collation));
        if (!sortsBefore(column, "A", "a") && !sortsBefore(column, "a", "A")) {
            return " and ignores case, so two IDs may count as one. " + fix;
        }
        boolean misorders = mapping.format().isTimeOrdered() && !sortsBefore(column, "Z", "a");
        return misorders ? " under a locale's collation, which misorders them. " + fix : null;
    }

    private boolean sortsBefore(MappedColumn column, String first, String second) throws SQLException {
        return ActualColumn.sortsBefore(connection, column, sql, first, second);
    }

    private static String unsuitableUuid() {
        return ", which on this database refuses or misorders some of them. Change it to binary(16)";
    }

    private static String wrongKind(ActualColumn actual, String wanted) {
        return actual.isInteger()
                ? ", not " + wanted + ". Convert it with `flake migrate`"
                : ", not " + wanted + ". Change the column, or set the attribute's storage to match it";
    }
}
