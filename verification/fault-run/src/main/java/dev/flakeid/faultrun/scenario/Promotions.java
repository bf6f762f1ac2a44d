package dev.flakeid.faultrun.scenario;

import dev.flakeid.faultrun.app.AppProcess;
import dev.flakeid.faultrun.journal.Journal.Span;
import dev.flakeid.faultrun.server.Cluster;
import dev.flakeid.faultrun.server.Server;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** Promotes one stale standby after another, among holders that have so few numbers that they meet. */
final class Promotions {
    private static final int NUMBERS = 3;

    /** What the holders do during a promotion. Unless they run on, the new process is the first to reach the server. */
    private enum Meanwhile {
        PAUSED,
        KILLED,
        RUNNING
    }

    private final Stage stage;
    private final Cluster<?> database;
    private int meetings;

    private Promotions(Stage stage, Cluster<?> database) {
        this.stage = stage;
        this.database = database;
    }

    static void run(Stage stage, Cluster.Kind<Server> kind) throws Exception {
        new Promotions(stage, stage.cluster(kind)).run(stage.options.isShort() ? 1 : 21);
    }

    private void run(int promotions) throws Exception {
        AppProcess veteran = holder();
        for (int i = 0; i < promotions; i++) {
            database.addStandby();
            stage.awaitId(veteran);
            veteran = promote(veteran, Meanwhile.values()[i % Meanwhile.values().length]);
        }
        stage.awaitId(veteran);
        if (meetings == 0) {
            throw new IllegalStateException("No new process was given a number whose lease had been lost");
        }
        stage.note("the new process got a lost lease's number in " + meetings + " of " + promotions + " promotions");
    }

    /** The standby misses the veteran's renewals, and another holder's claim. Returns the process that came after. */
    private AppProcess promote(AppProcess veteran, Meanwhile meanwhile) throws Exception {
        database.cutReplication();
        AppProcess unrecorded = holder();
        stage.awaitId(unrecorded);
        List<AppProcess> earlier = List.of(veteran, unrecorded);
        List<Long> lost = List.of(numberOf(veteran), numberOf(unrecorded));
        switch (meanwhile) {
            case PAUSED -> earlier.forEach(AppProcess::pause);
            case KILLED -> earlier.forEach(AppProcess::kill);
            case RUNNING -> {}
        }

        database.failOver();
        if (stage.options.undetected()) {
            forgetServer();
        }
        database.moveAddress();

        AppProcess next = holder();
        stage.await("a grant", () -> !next.journal().read().grants().isEmpty());
        meetings += lost.contains(numberOf(next)) ? 1 : 0;
        if (meanwhile != Meanwhile.KILLED) {
            earlier.forEach(AppProcess::resume);
            // Long enough for each to renew on the new primary, or to find its number in other hands.
            stage.runFor(Stage.HOLDER_TTL.dividedBy(2));
            for (AppProcess holder : earlier) {
                stage.closeCleanly(holder);
            }
        }
        return next;
    }

    /** The planted fault: without its record of the server and table, the library has nothing to compare. */
    private void forgetServer() throws SQLException {
        database.primary()
                .execute(
                        "UPDATE flake_lease_format SET layout = regexp_replace(layout, 'server=.*', 'server= table=')");
    }

    private AppProcess holder() throws IOException {
        return stage.holder(database, stage.options.release(), NUMBERS);
    }

    private static long numberOf(AppProcess holder) throws IOException {
        List<Span> grants = holder.journal().read().grants();
        return grants.get(grants.size() - 1).worker();
    }
}
