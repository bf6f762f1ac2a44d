package dev.flakeid.migrate;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Collects a plan's findings, and settles those on which the request has decided. */
final class Findings {
    private final MigrationRequest request;
    private final Map<String, Finding> findings = new LinkedHashMap<>();

    Findings(MigrationRequest request) {
        this.request = request;
    }

    void note(String id, String message) {
        add(new Finding(id, Finding.Status.AUTOMATIC, message, null));
    }

    void note(String id, String message, String definition) {
        add(new Finding(id, Finding.Status.AUTOMATIC, message, definition));
    }

    void refuse(String id, String message) {
        add(new Finding(id, Finding.Status.REFUSED, message, null));
    }

    /** Adds a finding that the user can only accept. */
    void askToAccept(String id, String message) {
        ask(id, message, null, isAccepted(id), "To go on: --accept " + shellWord(id));
    }

    /** Adds a finding whose definition the user accepts or replaces. */
    void askToReview(String id, String message, String definition) {
        String options = "Use --replace " + shellWord(id + "=FILE") + " or --accept " + shellWord(id);
        ask(id, message, definition, isAccepted(id) || replacement(id).isPresent(), options);
    }

    void ask(String id, String message, @Nullable String definition, boolean decided, String options) {
        add(
                decided
                        ? new Finding(id, Finding.Status.DECIDED, message, definition)
                        : new Finding(id, Finding.Status.NEEDS_DECISION, message + ". " + options, definition));
    }

    Optional<String> replacement(String id) {
        return Optional.ofNullable(request.replacements.get(id));
    }

    boolean has(String id) {
        return findings.containsKey(id);
    }

    void withdraw(String id) {
        findings.remove(id);
    }

    boolean isDecided(String id) {
        Finding finding = findings.get(id);
        return finding != null && finding.status() == Finding.Status.DECIDED;
    }

    /** A replacement that nothing uses is a mistake: the user would believe that it was installed. */
    void requireReplacementsUsed() {
        for (String id : request.replacements.keySet()) {
            Finding finding = findings.get(id);
            if (finding == null || finding.definition() == null) {
                throw MigrationRequest.invalid("There is a replacement for '" + id
                        + "', but no finding with that ID can be replaced. Copy the ID from the plan");
            }
        }
    }

    List<Finding> all() {
        return findings.values().stream()
                .sorted(Comparator.comparing(Finding::status))
                .toList();
    }

    static String shellWord(String word) {
        return word.matches("[\\p{L}\\p{N}_.:=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private boolean isAccepted(String id) {
        return request.accepted.stream()
                .anyMatch(given ->
                        given.endsWith("*") ? id.startsWith(given.substring(0, given.length() - 1)) : id.equals(given));
    }

    private void add(Finding finding) {
        findings.merge(finding.id(), finding, (old, added) -> added.status().compareTo(old.status()) < 0 ? added : old);
    }
}
