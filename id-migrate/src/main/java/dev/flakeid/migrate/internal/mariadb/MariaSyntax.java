package dev.flakeid.migrate.internal.mariadb;

import dev.flakeid.migrate.internal.sqltext.SqlSyntax;

/** MariaDB's lexical rules, without {@code ANSI_QUOTES}. */
final class MariaSyntax implements SqlSyntax {
    @Override
    public boolean startsLineComment(String source, int position) {
        return source.startsWith("#", position) || source.startsWith("-- ", position);
    }

    @Override
    public boolean quotesString(char mark) {
        return mark == '\'' || mark == '"';
    }

    @Override
    public boolean quotesName(char mark) {
        return mark == '`';
    }

    @Override
    public boolean backslashesEscape() {
        return true;
    }
}
