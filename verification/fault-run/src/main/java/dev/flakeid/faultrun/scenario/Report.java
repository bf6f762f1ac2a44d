package dev.flakeid.faultrun.scenario;

import dev.flakeid.faultrun.journal.RequestLog.Outcome;
import dev.flakeid.faultrun.journal.RequestLog.Request;
import dev.flakeid.faultrun.journal.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a scenario found. */
record Report(Verdict verdict, List<Request> requests, boolean outageExpected, List<String> notes) {
    private static final int EXAMPLES = 2;

    /** The first few of each kind. A scenario has passed if there are none. */
    List<String> violations() {
        List<String> violations = new ArrayList<>(verdict.examples());
        requests.stream()
                .filter(request -> request.outcome() == Outcome.KEY_FAILED
                        || (request.outcome() == Outcome.OUTAGE && !outageExpected))
                .limit(EXAMPLES)
                .forEach(request -> violations.add("A request failed with " + request.error()));
        if (verdict.ids() == 0) {
            violations.add("No ID was issued");
        }
        return violations;
    }

    String summary() {
        List<String> parts = new ArrayList<>();
        if (!requests.isEmpty()) {
            parts.add(String.format(
                    Locale.ROOT,
                    "%,d requests served, %,d failed for the key, %,d failed with the control, longest wait for a key %,d ms",
                    count(Outcome.SERVED),
                    count(Outcome.KEY_FAILED),
                    count(Outcome.OUTAGE),
                    requests.stream().mapToLong(Request::keyWaitMillis).max().orElseThrow()));
        }
        parts.add(String.format(
                Locale.ROOT,
                "%,d IDs, %,d duplicates, %d overlapping holders",
                verdict.ids(),
                verdict.duplicates(),
                verdict.overlaps()));
        parts.addAll(notes);
        return String.join("; ", parts);
    }

    private long count(Outcome outcome) {
        return requests.stream().filter(request -> request.outcome() == outcome).count();
    }
}
