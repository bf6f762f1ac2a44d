package dev.flakeid.migrate.internal.sqltext;

/** The lexical rules of one database's SQL. The defaults are the standard's. */
public interface SqlSyntax {
    /** Whether a comment that lasts to the end of the line starts here. */
    default boolean startsLineComment(String source, int position) {
        return source.startsWith("--", position);
    }

    default boolean quotesString(char mark) {
        return mark == '\'';
    }

    default boolean quotesName(char mark) {
        return mark == '"';
    }

    /** Whether a backslash in an ordinary string escapes the next character. */
    default boolean backslashesEscape() {
        return false;
    }

    /** Whether {@code E'...'} is a string in which backslashes escape. */
    default boolean hasEscapeStrings() {
        return false;
    }

    /** Whether {@code $$...$$} is a string. */
    default boolean hasDollarQuotes() {
        return false;
    }

    /** Whether this word may be a name in a definition as the server prints it, although it has no quotes. */
    default boolean mayBeBareName(String word) {
        return false;
    }
}
