package dev.flakeid.jdbc.internal.dialect;

/**
 * One part of a name as a user wrote it in SQL.
 *
 * @param exact whether it was in double quotes; otherwise it is a plain word, whose case the database folds
 */
public record SqlName(String text, boolean exact) {
    public static final String PATTERN = "[A-Za-z_][A-Za-z0-9_]*|\"[^\"\\p{Cntrl}]+\"";

    public static SqlName parse(String part) {
        return part.startsWith("\"")
                ? new SqlName(part.substring(1, part.length() - 1), true)
                : new SqlName(part, false);
    }

    public SqlName plus(String suffix) {
        return new SqlName(text + suffix, exact);
    }

    @Override
    public String toString() {
        return exact ? '"' + text + '"' : text;
    }
}
