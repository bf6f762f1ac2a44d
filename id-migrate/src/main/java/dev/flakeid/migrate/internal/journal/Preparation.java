package dev.flakeid.migrate.internal.journal;

import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.request.Remedy;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An online run that is prepared and not begun. Deployed instances rely on it, so another replaces it only by consent. */
public record Preparation(MigrationJournal journal, MigrationStatus run, OnlineRecord record) {
    public static Optional<Preparation> find(Database database) {
        return MigrationJournal.find(database)
                .flatMap(journal -> journal.lastRun()
                        .filter(run -> RunStates.isPrepared(run.state()))
                        .map(run -> new Preparation(journal, run, journal.readOnline(run))));
    }

    public void askToGoOffline(Findings findings) {
        String online = findings.advice().of(Remedy.ONLINE_MODE);
        ask(
                findings,
                "Without " + online
                        + ", the tables are locked throughout and flakes are on at once, with no way back. Add "
                        + online + ", or stop the application");
    }

    /** An instance takes a column that loses its mark for converted. */
    public void askUnlessCovered(Analysis analysis, Findings findings) {
        boolean covered = run.route() == analysis.request().route()
                && record.members.stream()
                        .allMatch(column -> analysis.keyColumns().contains(column)
                                || analysis.catalog().find(column).isEmpty());
        if (!covered) {
            ask(
                    findings,
                    "This request leaves out some of its columns or takes the other route, so instances that were"
                            + " deployed for it would fail. Include its tables, or stop those instances");
        }
    }

    private void ask(Findings findings, String consequence) {
        findings.askToAccept(
                FindingKind.PREPARED.of("online"),
                "An online migration of %s to %s is prepared. %s".formatted(run.tables(), run.route(), consequence));
    }

    /** Returns the statements that take the mark from all its columns but these. */
    public List<String> unmarkAllBut(Set<ColumnName> stillPending) {
        return unmark(record.members.stream()
                .filter(column -> !stillPending.contains(column))
                .toList());
    }

    public void forget() {
        journal.delete(run);
    }

    /** Returns the statements that tell applications that these columns will not change. */
    public static List<String> unmark(Collection<ColumnName> columns) {
        return columns.stream()
                .flatMap(it -> KeyPhases.clearPendingSql(
                        it.table().schema(), it.table().name(), it.name())
                        .stream())
                .toList();
    }
}
