package dev.flakeid.migrate.internal.analysis;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.Finding;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Collects a plan's findings, and settles those on which the request has decided. */
public final class Findings {
    private final RequestData request;
    private final Advice advice;
    private final Map<String, Finding> findings = new LinkedHashMap<>();

    public Findings(RequestData request, Advice advice) {
        this.request = request;
        this.advice = advice;
    }

    public void note(FindingId id, String message) {
        add(new Finding(id.text(), Finding.Status.AUTOMATIC, message, null));
    }

    void note(FindingId id, String message, String definition) {
        add(new Finding(id.text(), Finding.Status.AUTOMATIC, message, definition));
    }

    public void refuse(FindingId id, String message) {
        add(new Finding(id.text(), Finding.Status.REFUSED, message, null));
    }

    /** Adds a finding that the user can only accept. */
    public void askToAccept(FindingId id, String message) {
        ask(id, message, null, isAccepted(id), "To go on: " + advice.of(Remedy.ACCEPT, id));
    }

    /** Adds a finding whose definition the user accepts or replaces. */
    void askToReview(FindingId id, String message, String definition) {
        String options = "Use " + advice.of(Remedy.REPLACE, id) + " or " + advice.of(Remedy.ACCEPT, id);
        ask(id, message, definition, isAccepted(id) || replacement(id).isPresent(), options);
    }

    void ask(FindingId id, String message, @Nullable String definition, boolean decided, String options) {
        add(
                decided
                        ? new Finding(id.text(), Finding.Status.DECIDED, message, definition)
                        : new Finding(id.text(), Finding.Status.NEEDS_DECISION, message + ". " + options, definition));
    }

    public Optional<String> replacement(FindingId id) {
        return Optional.ofNullable(request.replacements().get(id.text()));
    }

    public boolean has(FindingId id) {
        return findings.containsKey(id.text());
    }

    public void withdraw(FindingId id) {
        findings.remove(id.text());
    }

    public boolean isDecided(FindingId id) {
        Finding finding = findings.get(id.text());
        return finding != null && finding.status() == Finding.Status.DECIDED;
    }

    /** A replacement that nothing uses is a mistake: the user would believe that it was installed. */
    public void requireReplacementsUsed() {
        for (String id : request.replacements().keySet()) {
            Finding finding = findings.get(id);
            if (finding == null || finding.definition() == null) {
                throw RequestData.invalid("There is a replacement for '" + id
                        + "', but no finding with that ID can be replaced. Copy the ID from the plan");
            }
        }
    }

    public Advice advice() {
        return advice;
    }

    /** Returns the findings, the most serious first. */
    public List<Finding> all() {
        return findings.values().stream()
                .sorted(Comparator.comparing(Finding::status))
                .toList();
    }

    private boolean isAccepted(FindingId id) {
        return request.accepted().stream()
                .anyMatch(given -> given.endsWith("*")
                        ? id.text().startsWith(given.substring(0, given.length() - 1))
                        : id.text().equals(given));
    }

    private void add(Finding finding) {
        findings.merge(finding.id(), finding, (old, added) -> added.status().compareTo(old.status()) < 0 ? added : old);
    }

    /** Returns whether a finding keeps the migration from starting. */
    public static boolean blocks(Finding finding) {
        return finding.status() == Finding.Status.REFUSED || finding.status() == Finding.Status.NEEDS_DECISION;
    }

    public static void requireSettled(List<Finding> findings) {
        if (findings.stream().anyMatch(Findings::blocks)) {
            throw new FlakeException(
                    ErrorCode.MIGRATION_BLOCKED,
                    findings.stream()
                            .filter(Findings::blocks)
                            .map(Finding::toString)
                            .collect(joining("\n  ", "Nothing was changed, for these findings are open:\n  ", "")));
        }
    }
}
