package dev.flakeid.migrate.internal.sqltext;

import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;

/** The statement that creates a function, procedure, event or trigger, checked to be for the routine that it replaces. */
public final class RoutineSql {
    private final Tokens tokens;
    private final int kind;
    private final int afterName;

    public RoutineSql(FindingId findingId, Tokens tokens, TableName routine, Advice advice) {
        this.tokens = tokens;
        kind = tokens.find(0, tokens.size(), "FUNCTION", "PROCEDURE", "TRIGGER", "EVENT");
        afterName = tokens.at(kind + 2).is(".") ? kind + 4 : kind + 2;
        if (!tokens.at(0).is("CREATE") || !tokens.at(afterName - 1).text().equalsIgnoreCase(routine.name())) {
            throw RequestData.invalid("The replacement for " + findingId + " must be one CREATE statement for "
                    + routine + ". Start from its present definition: " + advice.of(Remedy.SHOW_DEFINITION, findingId));
        }
    }

    /** Returns the statement with this in place of all before its kind, and this name. */
    public String withHead(String head, String name) {
        return head + " " + tokens.at(kind).text() + " " + name
                + (tokens.at(afterName).is("(") ? "" : " ") + tokens.text(afterName, tokens.size());
    }

    /** Returns MariaDB's {@code DEFINER} clause, or nothing. */
    public String definer() {
        return tokens.text(tokens.find(0, kind, "DEFINER"), kind);
    }

    /** Returns the argument list in the form that names the routine in other statements. */
    public String argumentsWithoutDefaults() {
        return tokens.split(afterName + 1, tokens.closer(afterName)).stream()
                .map(argument ->
                        tokens.text(argument.start(), tokens.find(argument.start(), argument.end(), "DEFAULT", "=")))
                .collect(joining(", ", "(", ")"));
    }
}
