package dev.flakeid.benchmarks;

import dev.flakeid.benchmarks.IndexGrowth.Point;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Draws the results of {@link IndexGrowth} as two panels of bars, in SVG. */
final class Chart {
    private static final int ROW_HEIGHT = 26;
    private static final int LONGEST_BAR = 210;

    private Chart() {}

    static String of(List<Point> points) {
        List<Point> rows =
                points.stream().sorted(Comparator.comparingInt(Point::millions)).toList();
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='%d' font-family='sans-serif' font-size='13'>%n"
                        + "<rect width='100%%' height='100%%' fill='white'/>%n",
                top(rows, rows.size() - 1) + ROW_HEIGHT + 8));
        for (int i = 0; i < rows.size(); i++) {
            Point row = rows.get(i);
            svg.append(text(10, top(rows, i) + 14, row.millions() + " million rows, " + row.key()));
        }
        panel(svg, rows, 230, "Rows inserted a second", Point::rowsPerSecond);
        panel(svg, rows, 530, "Size of the key's index, MB", Point::indexMegabytes);
        return svg.append("</svg>\n").toString();
    }

    private static void panel(
            StringBuilder svg, List<Point> rows, int left, String title, ToDoubleFunction<Point> measure) {
        double largest = rows.stream().mapToDouble(measure).max().orElseThrow();
        svg.append(text(left, 22, "<tspan font-weight='bold'>" + title + "</tspan>"));
        for (int i = 0; i < rows.size(); i++) {
            double value = measure.applyAsDouble(rows.get(i));
            int length = (int) Math.round(value / largest * LONGEST_BAR);
            String colour = rows.get(i).key().startsWith("random") ? "#999999" : "#2563eb";
            svg.append(String.format(
                    Locale.ROOT,
                    "<rect x='%d' y='%d' width='%d' height='19' fill='%s'/>%n",
                    left,
                    top(rows, i),
                    length,
                    colour));
            svg.append(text(left + length + 6, top(rows, i) + 14, String.format(Locale.ROOT, "%,.0f", value)));
        }
    }

    /** There is a gap between the smaller table's rows and the larger's. */
    private static int top(List<Point> rows, int index) {
        return 36 + index * ROW_HEIGHT + (rows.get(index).millions() > 1 ? 14 : 0);
    }

    private static String text(int x, int y, String content) {
        return "<text x='" + x + "' y='" + y + "'>" + content + "</text>\n";
    }
}
