package dev.flakeid.faultrun.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.faultrun.journal.RequestLog.Outcome;
import dev.flakeid.faultrun.journal.RequestLog.Request;
import dev.flakeid.faultrun.journal.Verdict;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which failures of the leased key's insert count against the library. */
class ReportTest {
    private final SQLException lostConnection = new SQLException("The connection broke", "08006");

    @Test
    void theLibrarysErrorCountsEvenIfTheDatabaseCausedIt() {
        assertThat(violations(new FlakeException(ErrorCode.LEASE_EXPIRED, "It ran out", lostConnection), true))
                .hasSize(1);
    }

    @Test
    void aDuplicateKeyCounts() {
        assertThat(violations(new SQLException("The key exists", "23505"), true))
                .hasSize(1);
    }

    @Test
    void theDatabasesErrorCountsUnlessTheScenarioHasAnOutage() {
        assertThat(violations(lostConnection, false)).hasSize(1);
        assertThat(violations(lostConnection, true)).isEmpty();
    }

    private static List<String> violations(Exception cause, boolean outageExpected) {
        Request request = new Request(Outcome.ofKeyedInsert(new RuntimeException(cause)), 0, 0, cause.toString());
        return new Report(new Verdict(1, 0, 0, 0, 0, List.of()), List.of(request), outageExpected, List.of())
                .violations();
    }
}
