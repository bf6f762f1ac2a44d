package dev.flakeid.liverun;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.io.IOException;
import java.sql.SQLException;

/** Plants one fault of each kind that the other runs look for, and fails unless they would have seen it. */
final class ControlRun {
    private ControlRun() {}

    private interface Fault {
        void plant(TestDatabase database, Site site) throws IOException, InterruptedException, SQLException;
    }

    static void run(String route, int rows) throws IOException, InterruptedException, SQLException {
        expectFailure(route, rows, "the old application stays", "failed", (database, site) -> {
            Cli cli = new Cli(database, route);
            site.open("integer");
            cli.run(cli.prepare());
            cli.run("run --online");
            site.serve(1000);
        });
        expectFailure(route, rows, "children change parents", "The answer is", (database, site) -> {
            site.open("integer");
            database.execute("UPDATE serial_child SET parent_id = parent_id + 1 WHERE id % 4 = 1"
                    + " AND EXISTS (SELECT FROM serial_parent p WHERE p.id = parent_id + 1)");
            site.serve(1000);
        });
        expectFailure(route, rows, "one acknowledged update is lost", "serial holds", (database, site) -> {
            site.open("integer");
            site.verify();
            database.execute("UPDATE serial_child SET revision = 0"
                    + " WHERE id = (SELECT min(id) FROM serial_child WHERE revision > 0)");
        });
    }

    private static void expectFailure(String route, int rows, String name, String symptom, Fault fault)
            throws IOException, InterruptedException, SQLException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Site site = new Site(database, Family.seedAll(database, rows))) {
            fault.plant(database, site);
            site.verify();
        } catch (Tally.Failure failure) {
            String problem = String.valueOf(failure.getMessage())
                    .lines()
                    .filter(line -> line.contains(symptom))
                    .findFirst()
                    .orElseThrow(() -> failure);
            System.out.printf("%s: noticed that %s: %.250s%n", route, name, problem);
            return;
        }
        throw new IllegalStateException("Nothing noticed that " + name);
    }
}
