package dev.flakeid.migrate;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An online run that is prepared and not begun. Deployed instances rely on it, so another replaces it only by consent. */
record Preparation(Journal journal, MigrationStatus run, OnlineRecord record) {
    static Optional<Preparation> find(Backend backend) {
        return Journal.find(backend)
                .flatMap(journal -> journal.lastRun()
                        .filter(run -> run.state().isPrepared())
                        .map(run -> new Preparation(journal, run, OnlineRecord.of(run.route(), journal.entries(run)))));
    }

    void askToGoOffline(Analysis analysis) {
        ask(
                analysis,
                "Without --online, the tables are locked throughout and flakes are on at once, with no way back."
                        + " Add --online, or stop the application");
    }

    /** An instance takes a column that loses its mark for converted. */
    void askUnlessCovered(Analysis analysis) {
        boolean covered = run.route() == analysis.request.route
                && record.members.stream()
                        .allMatch(column -> analysis.family.contains(column)
                                || analysis.catalog.find(column).isEmpty());
        if (!covered) {
            ask(
                    analysis,
                    "This request leaves out some of its columns or takes the other route, so instances that were"
                            + " deployed for it would fail. Include its tables, or stop those instances");
        }
    }

    private void ask(Analysis analysis, String consequence) {
        analysis.findings.askToAccept(
                "prepared:online",
                "An online migration of %s to %s is prepared. %s".formatted(run.tables(), run.route(), consequence));
    }

    /** Returns the statements that take the mark from all its columns but these. */
    List<String> unmarkAllBut(Set<ColumnName> stillPending) {
        return OnlinePlanner.unmark(record.members.stream()
                .filter(column -> !stillPending.contains(column))
                .toList());
    }

    void forget() {
        journal.delete(run);
    }
}
