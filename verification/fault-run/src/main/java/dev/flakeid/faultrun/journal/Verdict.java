package dev.flakeid.faultrun.journal;

import dev.flakeid.faultrun.journal.Journal.History;
import dev.flakeid.faultrun.journal.Journal.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the journals show. It reads the Snowflakes' bits itself, and trusts nothing in the library.
 *
 * @param takeovers how often a number's next IDs came from another process, although the last had not released it
 * @param overlaps pairs of processes that were granted the same number for the same millisecond
 * @param strays IDs outside every grant to the process that issued them
 * @param examples the first few of each kind of violation
 */
public record Verdict(long ids, int takeovers, long duplicates, long overlaps, long strays, List<String> examples) {
    private static final long EPOCH_MILLIS = 1288834974657L;
    private static final int EXAMPLES_OF_A_KIND = 3;

    /** One process's unbroken hold on a number: a grant and its renewals. */
    private static final class Tenure {
        final History holder;
        final Span span;
        boolean used;

        Tenure(History holder, Span span) {
            this.holder = holder;
            this.span = span;
        }

        boolean covers(long id) {
            return workerOf(id) == span.worker() && timeOf(id) > span.after() && timeOf(id) <= span.until();
        }

        boolean wasReleased() {
            return holder.lastUsed().orElse(-1) == span.until();
        }

        @Override
        public String toString() {
            return holder.process() + " " + span;
        }
    }

    private static final class Tally {
        final List<String> examples = new ArrayList<>();
        long count;

        void add(String example) {
            if (count++ < EXAMPLES_OF_A_KIND) {
                examples.add(example);
            }
        }
    }

    public static Verdict of(List<History> histories) {
        List<Tenure> tenures = new ArrayList<>();
        Tally strays = new Tally();
        for (History history : histories) {
            List<Tenure> own = tenuresOf(history);
            markUsed(history, own, strays);
            tenures.addAll(own);
        }
        tenures.sort(Comparator.comparingLong(tenure -> tenure.span.after()));
        long[] ids = sortedIds(histories);
        Tally duplicates = duplicates(ids);
        Tally overlaps = overlaps(tenures);
        List<String> examples = new ArrayList<>();
        List.of(duplicates, overlaps, strays).forEach(tally -> examples.addAll(tally.examples));
        return new Verdict(ids.length, takeovers(tenures), duplicates.count, overlaps.count, strays.count, examples);
    }

    /** For a process whose grants went unrecorded: it must have held each number from its first use to its last. */
    public static History withGrantsAsUsed(History history) {
        Map<Long, Span> used = new HashMap<>();
        for (long id : sortedIds(List.of(history))) {
            used.merge(
                    workerOf(id),
                    new Span(workerOf(id), timeOf(id) - 1, timeOf(id)),
                    (first, last) -> new Span(first.worker(), first.after(), last.until()));
        }
        return new History(history.process(), history.ids(), List.copyOf(used.values()), history.lastUsed());
    }

    public boolean isSafe() {
        return duplicates == 0 && overlaps == 0 && strays == 0;
    }

    private static long timeOf(long id) {
        return (id >>> 22) + EPOCH_MILLIS;
    }

    private static long workerOf(long id) {
        return (id >>> 12) & 1023;
    }

    private static List<Tenure> tenuresOf(History history) {
        Map<List<Long>, Long> bounds = new LinkedHashMap<>();
        history.grants()
                .forEach(grant -> bounds.merge(List.of(grant.worker(), grant.after()), grant.until(), Math::max));
        List<Tenure> tenures = new ArrayList<>();
        bounds.forEach((start, bound) -> {
            long until = Math.min(bound, history.lastUsed().orElse(bound));
            if (until > start.get(1)) {
                tenures.add(new Tenure(history, new Span(start.get(0), start.get(1), until)));
            }
        });
        return tenures;
    }

    private static void markUsed(History history, List<Tenure> tenures, Tally strays) {
        for (int i = 0; i < history.ids().limit(); i++) {
            long id = history.ids().get(i);
            int found = 0;
            while (found < tenures.size() && !tenures.get(found).covers(id)) {
                found++;
            }
            if (found < tenures.size()) {
                tenures.get(found).used = true;
            } else {
                strays.add(history.process() + " issued " + id + " outside its grants");
            }
        }
    }

    private static long[] sortedIds(List<History> histories) {
        long[] ids = new long
                [histories.stream().mapToInt(history -> history.ids().limit()).sum()];
        int filled = 0;
        for (History history : histories) {
            history.ids().get(0, ids, filled, history.ids().limit());
            filled += history.ids().limit();
        }
        Arrays.sort(ids);
        return ids;
    }

    private static Tally duplicates(long[] sorted) {
        Tally duplicates = new Tally();
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] == sorted[i - 1]) {
                duplicates.add(sorted[i] + " was issued twice");
            }
        }
        return duplicates;
    }

    private static Tally overlaps(List<Tenure> byStart) {
        Tally overlaps = new Tally();
        for (int i = 0; i < byStart.size(); i++) {
            Tenure later = byStart.get(i);
            for (Tenure earlier : byStart.subList(0, i)) {
                if (earlier.span.worker() == later.span.worker()
                        && earlier.span.until() > later.span.after()
                        && !earlier.holder.process().equals(later.holder.process())) {
                    overlaps.add(earlier + " overlaps " + later);
                }
            }
        }
        return overlaps;
    }

    private static int takeovers(List<Tenure> byStart) {
        int takeovers = 0;
        Map<Long, Tenure> latest = new HashMap<>();
        for (Tenure tenure : byStart) {
            Tenure before = tenure.used ? latest.put(tenure.span.worker(), tenure) : null;
            if (before != null
                    && !before.wasReleased()
                    && !before.holder.process().equals(tenure.holder.process())) {
                takeovers++;
            }
        }
        return takeovers;
    }
}
