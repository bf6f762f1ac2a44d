package dev.flakeid.hibernate.internal.check;

import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Locale;
import java.util.Set;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;

/**
 * A column as the database has it. It is described by a query that returns no rows, and so is found just as Hibernate's
 * own SQL finds it: through the search path, a view or a synonym.
 */
public record ActualColumn(String typeName, int jdbcType, int size, int scale) {
    private static final Set<Integer> INTEGERS = Set.of(Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT);
    private static final Set<Integer> BINARIES = Set.of(Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB);
    private static final Set<Integer> TEXTS =
            Set.of(Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR);

    public static ActualColumn read(Connection connection, MappedColumn column, SqlStringGenerationContext sql)
            throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet none =
                        statement.executeQuery(overNoRows(column.name().render(sql.getDialect()), column, sql))) {
            ResultSetMetaData result = none.getMetaData();
            return new ActualColumn(
                    result.getColumnTypeName(1).toLowerCase(Locale.ROOT),
                    result.getColumnType(1),
                    result.getPrecision(1),
                    result.getScale(1));
        }
    }

    static boolean isAlwaysIdentity(Connection connection, MappedColumn column, SqlStringGenerationContext sql)
            throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet none =
                        statement.executeQuery(overNoRows(column.name().render(sql.getDialect()), column, sql))) {
            ResultSetMetaData result = none.getMetaData();
            return result.isAutoIncrement(1)
                    && column.type().vendor().isAlwaysIdentity(connection, sql.format(column.table()), result);
        }
    }

    /** Whether the column's collation puts one text before another. The coalesce lends that collation to a literal. */
    static boolean sortsBefore(
            Connection connection, MappedColumn column, SqlStringGenerationContext sql, String first, String second)
            throws SQLException {
        String comparison = "case when coalesce(max(%s), '%s') < '%s' then 1 else 0 end"
                .formatted(column.name().render(sql.getDialect()), first, second);
        try (Statement statement = connection.createStatement();
                ResultSet answer = statement.executeQuery(overNoRows(comparison, column, sql))) {
            return answer.next() && answer.getInt(1) == 1;
        }
    }

    private static String overNoRows(String expression, MappedColumn column, SqlStringGenerationContext sql) {
        return "select " + expression + " from " + sql.format(column.table()) + " where 1 = 0";
    }

    boolean isUuid() {
        return typeName.equals("uuid") || typeName.equals("uniqueidentifier");
    }

    public boolean isInteger() {
        return INTEGERS.contains(jdbcType);
    }

    boolean isDecimal() {
        return jdbcType == Types.NUMERIC || jdbcType == Types.DECIMAL;
    }

    boolean isBinary() {
        return BINARIES.contains(jdbcType) && !isUuid();
    }

    /** Such a column pads a shorter value with zeros. PostgreSQL's driver reports {@code bytea} under the same code. */
    boolean isFixedBinary() {
        return typeName.equals("binary");
    }

    boolean isText() {
        return (TEXTS.contains(jdbcType) && !isUuid()) || typeName.equals("citext");
    }

    /** A driver reports a size of zero or less for a column that has no limit. */
    boolean holds(int needed) {
        return size <= 0 || size - Math.max(scale, 0) >= needed;
    }

    /** The name decides, as MariaDB's driver reports {@code int unsigned} under the code of {@code bigint}. */
    public boolean holds64Bits() {
        return typeName.startsWith("big") || typeName.equals("int8") || (isDecimal() && holds(19));
    }

    public boolean holds128Bits() {
        return isUuid() || isBinary();
    }

    @Override
    public String toString() {
        boolean sized = (isText() || isBinary() || isDecimal()) && size > 0 && size < 65_535;
        return sized ? typeName + "(" + size + ")" : typeName;
    }
}
