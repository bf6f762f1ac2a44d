package dev.flakeid.migrate.internal.offline;

import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.journal.OfflineRecord;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.RequestData;
import dev.flakeid.migrate.internal.sqltext.SqlSyntax;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Lets a run that stopped at SQL which the user chose go on with other SQL for it. */
final class ReplacementUpdates {
    private ReplacementUpdates() {}

    /** The SQL that a run uses for each finding that the user decided. */
    static Map<String, String> chosenSql(PlanDraft draft) {
        Map<String, String> chosen = new LinkedHashMap<>(draft.definitions().decided());
        SqlSyntax syntax = draft.analysis().database().syntax();
        draft.analysis()
                .request()
                .replacements()
                .forEach((id, sql) -> chosen.put(
                        id, DefinitionRewriter.replacement(FindingId.parse(id).orElseThrow(), sql, syntax)));
        return chosen;
    }

    /** A replacement that differs from the journal's and fits no step is an error: the user would take it for installed. */
    static OfflineRecord apply(
            OfflineRecord content, int stepsDone, Map<String, String> replacements, SqlSyntax syntax) {
        List<Step> steps = new ArrayList<>(content.steps());
        Map<String, String> chosen = new LinkedHashMap<>(content.decided());
        replacements.forEach((id, given) -> {
            FindingId finding = FindingId.parse(id).orElseThrow(() -> tooLate(id));
            String sql = DefinitionRewriter.replacement(finding, given, syntax);
            String earlier = chosen.put(id, sql);
            if (earlier == null) {
                throw tooLate(id);
            }
            if (!earlier.equals(sql)) {
                int index = IntStream.range(stepsDone, steps.size())
                        .filter(i -> isAbout(steps.get(i), finding) && holdsOnce(steps.get(i), earlier))
                        .findFirst()
                        .orElseThrow(() -> tooLate(id));
                steps.set(index, steps.get(index).replacing(earlier, sql));
            }
        });
        return new OfflineRecord(steps, chosen, content.baseline());
    }

    /** The step for a check or a default may be that of its table. */
    private static boolean isAbout(Step step, FindingId finding) {
        String object = finding.subject();
        return IntStream.rangeClosed(1, object.length())
                .filter(end -> end == object.length() || object.charAt(end) == '.')
                .anyMatch(end -> step.isOn(object.substring(0, end)));
    }

    private static boolean holdsOnce(Step step, String sql) {
        return Pattern.compile(sql, Pattern.LITERAL)
                        .matcher(String.join("\n", step.statements()))
                        .results()
                        .count()
                == 1;
    }

    private static RuntimeException tooLate(String id) {
        return RequestData.invalid("The unfinished run has no step left to which this replacement for " + id
                + " applies. Run again without it, and make that change yourself afterwards");
    }
}
