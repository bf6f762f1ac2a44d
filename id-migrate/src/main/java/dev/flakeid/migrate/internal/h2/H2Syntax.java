package dev.flakeid.migrate.internal.h2;

import dev.flakeid.migrate.internal.sqltext.SqlSyntax;

/** H2's lexical rules. */
final class H2Syntax implements SqlSyntax {
    @Override
    public boolean hasDollarQuotes() {
        return true;
    }
}
