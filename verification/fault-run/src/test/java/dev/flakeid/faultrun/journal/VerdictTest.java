package dev.flakeid.faultrun.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.faultrun.journal.Journal.Span;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plants each violation in the journals of two processes, of which the first held worker 3 up to 1,000 ms. */
class VerdictTest {
    private static final long EPOCH = 1288834974657L;

    private Journal first;
    private Journal second;

    @BeforeEach
    void startJournals(@TempDir Path folder) throws IOException {
        first = new Journal(folder.resolve("first"));
        second = new Journal(folder.resolve("second"));
        first.granted(span(3, 0, 600));
        first.granted(span(3, 0, 1000));
        first.issued(id(3, 700));
    }

    @Test
    void aSuccessorAboveTheBoundIsATakeover() throws IOException {
        second.granted(span(3, 1000, 2000));
        second.issued(id(3, 1001));
        assertThat(verdict()).isEqualTo(new Verdict(2, 1, 0, 0, 0, List.of()));
        assertThat(verdict().isSafe()).isTrue();
    }

    @Test
    void aCleanReleaseEndsTheSpanAndIsNoTakeover() throws IOException {
        first.releasing(EPOCH + 700);
        second.granted(span(3, 700, 2000));
        second.issued(id(3, 701));
        assertThat(verdict()).isEqualTo(new Verdict(2, 0, 0, 0, 0, List.of()));
    }

    @Test
    void aDuplicateIsReported() throws IOException {
        first.issued(id(3, 700));
        assertThat(verdict().duplicates()).isOne();
        assertThat(verdict().isSafe()).isFalse();
    }

    @Test
    void anOverlapOfOneMillisecondIsReportedEvenIfUnused() throws IOException {
        second.granted(span(2, 0, 2000));
        second.granted(span(3, 999, 2000));
        assertThat(verdict().overlaps()).isOne();
        assertThat(verdict().isSafe()).isFalse();
    }

    @Test
    void idsOutsideTheGrantsAreReported() throws IOException {
        List.of(id(3, 0), id(3, 1000), id(3, 1001), id(2, 800)).forEach(first::issued);
        assertThat(verdict().strays()).isEqualTo(3);
        assertThat(verdict().isSafe()).isFalse();
    }

    @Test
    void withoutGrantsANumberIsHeldFromItsFirstUseToItsLast() throws IOException {
        first.issued(id(3, 900));
        second.issued(id(2, 800));
        second.issued(id(3, 901));
        assertThat(verdictOnUse().isSafe()).isTrue();

        second.issued(id(3, 899));
        assertThat(verdictOnUse().overlaps()).isOne();
    }

    private Verdict verdictOnUse() throws IOException {
        return Verdict.of(List.of(Verdict.withGrantsAsUsed(first.read()), Verdict.withGrantsAsUsed(second.read())));
    }

    private Verdict verdict() throws IOException {
        return Verdict.of(List.of(first.read(), second.read()));
    }

    private static Span span(long worker, long after, long until) {
        return new Span(worker, EPOCH + after, EPOCH + until);
    }

    private static long id(long worker, long millis) {
        return (millis << 22) | (worker << 12);
    }
}
