package dev.flakeid.faultrun.scenario;

import dev.flakeid.faultrun.app.AppProcess;
import dev.flakeid.faultrun.app.Release;
import dev.flakeid.faultrun.server.Cluster;
import dev.flakeid.faultrun.server.PostgresqlServer;
import java.util.ArrayDeque;
import java.util.Queue;

/** Rolls from the last release to this code and back. No number is spare, so each passes from one release to the other. */
final class RollingDeploy {
    private RollingDeploy() {}

    static void run(Stage stage) throws Exception {
        int instances = stage.options.isShort() ? 2 : 4;
        int deploys = stage.options.isShort() ? 2 : 6;
        Cluster<PostgresqlServer> database = stage.cluster(PostgresqlServer::new);
        Queue<AppProcess> running = new ArrayDeque<>();
        for (int i = 0; i < instances; i++) {
            running.add(stage.holder(database, Release.LAST, instances));
        }
        for (AppProcess holder : running) {
            stage.awaitId(holder);
        }
        for (int i = 0; i < deploys * instances; i++) {
            AppProcess next =
                    stage.holder(database, i / instances % 2 == 0 ? Release.CURRENT : Release.LAST, instances);
            replace(stage, running.remove(), next, i);
            running.add(next);
        }
        stage.note(deploys * instances + " numbers passed between the releases");
    }

    /** The old process closes, is killed, or hangs until it has lost its number and then goes on. */
    private static void replace(Stage stage, AppProcess old, AppProcess next, int turn) throws Exception {
        switch (turn % 3) {
            case 0 -> stage.closeCleanly(old);
            case 1 -> old.kill();
            default -> old.pause();
        }
        stage.awaitId(next);
        if (!old.hasEnded()) {
            old.resume();
            stage.runFor(Stage.HOLDER_TTL.dividedBy(3));
            stage.closeCleanly(old);
        }
    }
}
