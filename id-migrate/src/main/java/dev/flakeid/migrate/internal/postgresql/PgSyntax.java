package dev.flakeid.migrate.internal.postgresql;

import dev.flakeid.migrate.internal.sqltext.SqlSyntax;
import java.util.Locale;

/** PostgreSQL's lexical rules. It prints keywords in capitals, and quotes only the names that need it. */
public final class PgSyntax implements SqlSyntax {
    @Override
    public boolean hasEscapeStrings() {
        return true;
    }

    @Override
    public boolean hasDollarQuotes() {
        return true;
    }

    @Override
    public boolean mayBeBareName(String word) {
        return word.equals(word.toLowerCase(Locale.ROOT));
    }
}
