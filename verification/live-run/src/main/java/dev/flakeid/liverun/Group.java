package dev.flakeid.liverun;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A parent and its children, in the order of their tags. Its text is how the application describes them. */
record Group(Row parent, List<Row> children) {
    record Row(String id, String tag, long revision) {
        static Row parse(String text) {
            String[] parts = text.split("/", 3);
            return new Row(parts[0], parts[1], Long.parseLong(parts[2]));
        }

        /** Flakes and Snowflakes are longer than any integer. */
        boolean hasFlake() {
            return id.length() > 10;
        }

        Row revised(long newRevision) {
            return new Row(id, tag, newRevision);
        }

        @Override
        public String toString() {
            return id + "/" + tag + "/" + revision;
        }
    }

    Group {
        children = children.stream().sorted(Comparator.comparing(Row::tag)).toList();
    }

    static Group seeded(int number) {
        return new Group(seededRow("p", number), List.of(seededRow("a", 2 * number - 1), seededRow("b", 2 * number)));
    }

    static Group parse(String text) {
        List<Row> rows = Arrays.stream(text.split(",")).map(Row::parse).toList();
        return new Group(rows.get(0), rows.subList(1, rows.size()));
    }

    private static Row seededRow(String letter, int id) {
        return new Row(Integer.toString(id), letter + id, 0);
    }

    Group revised(long revision) {
        return new Group(
                parent.revised(revision),
                children.stream().map(child -> child.revised(revision)).toList());
    }

    Group withFirstChildReplaced(Row child) {
        return new Group(
                parent,
                Stream.concat(children.stream().skip(1), Stream.of(child)).toList());
    }

    Stream<Row> rows() {
        return Stream.concat(Stream.of(parent), children.stream());
    }

    @Override
    public String toString() {
        return rows().map(Row::toString).collect(joining(","));
    }
}
