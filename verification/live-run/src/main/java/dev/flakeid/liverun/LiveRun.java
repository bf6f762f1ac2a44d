package dev.flakeid.liverun;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** The command. It ends with an exception at the first thing that goes wrong. */
public final class LiveRun {
    private static final int SMALL_ROWS = 18_000;
    private static final int FULL_ROWS = 3_000_000;

    private LiveRun() {}

    /** Takes a kind of run, and optionally a route and a number of rows, as in {@code faults,uuid,90000}. */
    public static void main(String[] arguments) throws IOException, InterruptedException, SQLException {
        String choice = String.join(",", arguments);
        if (!choice.matches("(timed|faults|short|control)(,(uuid|bigint)(,[1-9]\\d{4,7})?)?")) {
            throw new IllegalArgumentException(
                    "Expected timed|faults|short|control[,uuid|bigint[,ROWS]] with 10000 to 99999999 rows, not "
                            + choice);
        }
        List<String> parts = List.of(choice.split(","));
        String kind = parts.get(0);
        int rows = parts.size() > 2 ? Integer.parseInt(parts.get(2)) : kind.equals("timed") ? FULL_ROWS : SMALL_ROWS;
        for (String route : parts.size() > 1 ? List.of(parts.get(1)) : List.of("uuid", "bigint")) {
            switch (kind) {
                case "timed" -> TimedRun.run(route, rows);
                case "control" -> ControlRun.run(route, rows);
                default -> FaultRun.run(route, rows, kind.equals("faults"));
            }
        }
    }
}
