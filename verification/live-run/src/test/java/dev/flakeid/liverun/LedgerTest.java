package dev.flakeid.liverun;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LedgerTest {
    @Test
    void findsEveryDifferenceBetweenTheRecordAndTheTables() throws SQLException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            Family.SERIAL.seed(database, 8);
            Ledger ledger = new Ledger(Family.SERIAL, 8);
            assertThat(problems(ledger, database)).isEmpty();

            ledger.update(Group.seeded(1).revised(7));
            ledger.delete("2");
            ledger.insert(Group.parse("9/p/0,17/a/0"));
            ledger.insert(Group.parse("10/p/0,18/a/0"));
            database.execute("UPDATE serial_child SET parent_id = 4 WHERE id = 5");

            assertThat(problems(ledger, database))
                    .containsExactly(
                            "serial holds 1/p1/0,1/a1/0,2/b2/0, not 1/p1/7,1/a1/7,2/b2/7",
                            "serial holds 2/p2/0,3/a3/0,4/b4/0, not none",
                            "serial holds 3/p3/0,6/b6/0, not 3/p3/0,5/a5/0,6/b6/0",
                            "serial holds 4/p4/0,5/a5/0,7/a7/0,8/b8/0, not 4/p4/0,7/a7/0,8/b8/0",
                            "serial holds 8 parents, not 9");
        }
    }

    @Test
    void noticesAnIdThatIsIssuedTwice() {
        Ledger ledger = new Ledger(Family.SERIAL, 8);

        assertThat(ledger.insert(Group.seeded(8))).isFalse();
        assertThat(ledger.insert(Group.seeded(9))).isTrue();
        assertThat(ledger.insert(Group.seeded(9))).isFalse();
    }

    private static List<String> problems(Ledger ledger, TestDatabase database) throws SQLException {
        List<String> problems = new ArrayList<>();
        try (Connection connection = database.connect()) {
            ledger.compare(connection, problems::add);
        }
        return problems;
    }
}
