package dev.flakeid.jdbc;

import java.util.Locale;

/**
 * One part of a name as a user wrote it in SQL.
 *
 * @param exact whether it was in double quotes; otherwise it is a plain word, whose case the database folds
 */
record SqlName(String text, boolean exact) {
    static final String PATTERN = "[A-Za-z_][A-Za-z0-9_]*|\"[^\"\\p{Cntrl}]+\"";

    static SqlName parse(String part) {
        return part.startsWith("\"")
                ? new SqlName(part.substring(1, part.length() - 1), true)
                : new SqlName(part, false);
    }

    SqlName plus(String suffix) {
        return new SqlName(text + suffix, exact);
    }

    /** The catalog's spelling, except on H2, where folding is a setting of the database. */
    String spelling(SqlDialect dialect) {
        return exact || dialect != SqlDialect.POSTGRESQL ? text : text.toLowerCase(Locale.ROOT);
    }

    String sql(SqlDialect dialect) {
        return exact || dialect != SqlDialect.H2 ? dialect.quote(spelling(dialect)) : text;
    }

    @Override
    public String toString() {
        return exact ? '"' + text + '"' : text;
    }
}
