package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

/** The statement that creates a function, procedure, event or trigger, checked to be for the routine that it replaces. */
final class RoutineSql {
    private final Tokens tokens;
    private final int kind;
    private final int afterName;

    RoutineSql(String findingId, Tokens tokens, TableName routine) {
        this.tokens = tokens;
        kind = tokens.find(0, tokens.size(), "FUNCTION", "PROCEDURE", "TRIGGER", "EVENT");
        afterName = tokens.at(kind + 2).is(".") ? kind + 4 : kind + 2;
        if (!tokens.at(0).is("CREATE") || !tokens.at(afterName - 1).text().equalsIgnoreCase(routine.name())) {
            throw MigrationRequest.invalid("The replacement for " + findingId + " must be one CREATE statement for "
                    + routine + ". Start from its present definition: flake migrate plan --show "
                    + Findings.shellWord(findingId));
        }
    }

    /** Returns the statement with this in place of all before its kind, and this name. */
    String withHead(String head, String name) {
        return head + " " + tokens.at(kind).text() + " " + name
                + (tokens.at(afterName).is("(") ? "" : " ") + tokens.text(afterName, tokens.size());
    }

    /** Returns MariaDB's {@code DEFINER} clause, or nothing. */
    String definer() {
        return tokens.text(tokens.find(0, kind, "DEFINER"), kind);
    }

    /** Returns the argument list in the form that names the routine in other statements. */
    String argumentsWithoutDefaults() {
        return tokens.split(afterName + 1, tokens.closer(afterName)).stream()
                .map(argument ->
                        tokens.text(argument.start(), tokens.find(argument.start(), argument.end(), "DEFAULT", "=")))
                .collect(joining(", ", "(", ")"));
    }
}
