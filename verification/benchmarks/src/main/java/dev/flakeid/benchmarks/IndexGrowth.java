package dev.flakeid.benchmarks;

import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The insert rate and the size of the key's index as a PostgreSQL table grows to ten million rows. */
final class IndexGrowth {
    private static final int BATCH = 10_000;
    private static final int MILLION = 1_000_000;
    private static final int MILLIONS = 10;

    /** The rate is that of the last million rows. */
    record Point(String key, int millions, double rowsPerSecond, double indexMegabytes) {}

    private IndexGrowth() {}

    static void run() throws SQLException, IOException {
        List<Point> points = new ArrayList<>();
        try (Flakes flakes = Flakes.configure(Map.of("flake.formats.snowflake.worker-id", "1"))) {
            points.addAll(grow(
                    "snowflake",
                    "bigint",
                    () -> LongStream.of(flakes.generator(Formats.SNOWFLAKE).nextLongs(BATCH))
                            .boxed()
                            .toArray()));
            points.addAll(grow(
                    "flake",
                    "uuid",
                    () -> flakes.generator(Formats.FLAKE).next(BATCH).stream()
                            .map(Flake::toUuid)
                            .toArray()));
            points.addAll(grow(
                    "random UUID",
                    "uuid",
                    () -> flakes.generator(Formats.UUID4).next(BATCH).toArray()));
        }
        System.out.println("| Key | Rows | Rows a second | Index, MB |");
        System.out.println("|---|--:|--:|--:|");
        points.forEach(point -> System.out.printf(
                Locale.ROOT,
                "| %s | %d million | %,.0f | %.0f |%n",
                point.key(),
                point.millions(),
                point.rowsPerSecond(),
                point.indexMegabytes()));
        Path chart = Files.writeString(Path.of("target", "index-growth.svg"), Chart.of(points));
        System.out.println("\nThe chart is in " + chart.toAbsolutePath());
    }

    private static List<Point> grow(String key, String column, Supplier<Object[]> batches) throws SQLException {
        List<Point> points = new ArrayList<>();
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Connection connection = database.connect()) {
            database.execute("CREATE TABLE post (id " + column + " PRIMARY KEY, title text)", "CHECKPOINT");
            try (PreparedStatement insert =
                    connection.prepareStatement("INSERT INTO post SELECT unnest(?), 'A title of an ordinary length'")) {
                for (int millions = 1; millions <= MILLIONS; millions++) {
                    long start = System.nanoTime();
                    for (int rows = 0; rows < MILLION; rows += BATCH) {
                        insert.setArray(1, connection.createArrayOf(column, batches.get()));
                        insert.executeUpdate();
                    }
                    double rate = MILLION * 1e9 / (System.nanoTime() - start);
                    if (millions == 1 || millions == MILLIONS) {
                        String bytes = database.column("SELECT pg_relation_size('post_pkey')")
                                .get(0);
                        points.add(new Point(key, millions, rate, Long.parseLong(Objects.requireNonNull(bytes)) / 1e6));
                    }
                }
            }
        }
        return points;
    }
}
