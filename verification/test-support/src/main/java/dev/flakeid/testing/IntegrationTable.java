package dev.flakeid.testing;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** The manual's table of integrations. A test that takes each {@link KeyKind} holds one row to the truth. */
public final class IntegrationTable {
    private static final Pattern FAILS = Pattern.compile("Fails with `([^`]+)`.+");

    private IntegrationTable() {}

    /** Returns the text of each row's first cell, without its link. */
    public static List<String> integrations() {
        return rows().map(cells -> cells.get(0)).toList();
    }

    /** Runs a probe, which must pass where the cell starts with "Yes", and otherwise throw the error that it quotes. */
    public static void check(String integration, KeyKind kind, Executable probe) throws Throwable {
        String cell = rows().filter(cells -> cells.get(0).equals(integration))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The table has no row " + integration))
                .get(1 + List.of(KeyKind.values()).indexOf(kind));
        if (cell.startsWith("Yes")) {
            probe.execute();
            return;
        }
        Matcher failure = FAILS.matcher(cell);
        assertTrue(failure.matches(), "A cell says Yes, or gives the error and the way round: " + cell);
        StringWriter trace = new StringWriter();
        assertThrows(Throwable.class, probe).printStackTrace(new PrintWriter(trace));
        assertTrue(trace.toString().contains(failure.group(1)), trace::toString);
    }

    private static Stream<List<String>> rows() {
        return ManualPage.of("docs/reference/integrations.md")
                .text()
                .lines()
                .dropWhile(line -> !line.startsWith("|---"))
                .skip(1)
                .takeWhile(line -> line.startsWith("|"))
                .map(line -> Stream.of(line.substring(1).split("\\|", -1))
                        .map(cell -> cell.strip().replaceAll("\\[([^]]+)]\\([^)]+\\)", "$1"))
                        .toList());
    }
}
