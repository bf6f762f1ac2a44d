package dev.flakeid.migrate;

import dev.flakeid.jdbc.SqlDialect;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Lets a run that stopped at SQL which the user chose go on with other SQL for it. */
final class Amendments {
    private Amendments() {}

    /** The SQL that a run uses for each finding that the user decided. */
    static Map<String, String> chosenSql(Analysis analysis) {
        Map<String, String> chosen = new LinkedHashMap<>(analysis.definitions.decided());
        analysis.request.replacements.forEach(
                (id, sql) -> chosen.put(id, Definitions.replacement(id, sql, analysis.backend.dialect)));
        return chosen;
    }

    /** A replacement that differs from the journal's and fits no step is an error: the user would take it for installed. */
    static JournalContent apply(
            JournalContent content, int stepsDone, Map<String, String> replacements, SqlDialect dialect) {
        List<Step> steps = new ArrayList<>(content.steps());
        Map<String, String> chosen = new LinkedHashMap<>(content.decided());
        replacements.forEach((id, given) -> {
            String sql = Definitions.replacement(id, given, dialect);
            String earlier = chosen.put(id, sql);
            if (earlier == null) {
                throw tooLate(id);
            }
            if (!earlier.equals(sql)) {
                int index = IntStream.range(stepsDone, steps.size())
                        .filter(i -> isAbout(steps.get(i), id) && holdsOnce(steps.get(i), earlier))
                        .findFirst()
                        .orElseThrow(() -> tooLate(id));
                steps.set(index, steps.get(index).replacing(earlier, sql));
            }
        });
        return new JournalContent(steps, chosen, content.baseline());
    }

    /** A step's description ends with its object, which for a check or a default may be the table. */
    private static boolean isAbout(Step step, String findingId) {
        String object = findingId.substring(findingId.indexOf(':') + 1);
        return IntStream.rangeClosed(1, object.length())
                .filter(end -> end == object.length() || object.charAt(end) == '.')
                .anyMatch(end -> step.description().endsWith(" " + object.substring(0, end)));
    }

    private static boolean holdsOnce(Step step, String sql) {
        return Pattern.compile(sql, Pattern.LITERAL)
                        .matcher(String.join("\n", step.statements()))
                        .results()
                        .count()
                == 1;
    }

    private static RuntimeException tooLate(String id) {
        return MigrationRequest.invalid("The unfinished run has no step left to which this replacement for " + id
                + " applies. Run again without it, and make that change yourself afterwards");
    }
}
