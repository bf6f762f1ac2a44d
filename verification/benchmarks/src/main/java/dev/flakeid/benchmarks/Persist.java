package dev.flakeid.benchmarks;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.LongFunction;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.UuidGenerator;
import org.hibernate.cfg.Configuration;
import org.jspecify.annotations.Nullable;

/** Batched {@code persist} on PostgreSQL under each kind of key. The kinds take turns, so that drift falls on all alike. */
final class Persist {
    private static final int BATCH = 1000;
    private static final int ROWS = 50_000;
    private static final int WARM_UP_ROUNDS = 4;
    private static final int ROUNDS = 15;

    @MappedSuperclass
    static class Row {
        String title = "A title of an ordinary length";
    }

    @Entity(name = "assigned")
    static class Assigned extends Row {
        @Id
        long id;

        static Assigned of(long id) {
            Assigned row = new Assigned();
            row.id = id;
            return row;
        }
    }

    @Entity(name = "pooled")
    static class Pooled extends Row {
        @Id
        @GeneratedValue
        @Nullable
        Long id;
    }

    @Entity(name = "identity_key")
    static class Identity extends Row {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        @Nullable
        Long id;
    }

    @Entity(name = "snowflake_key")
    static class SnowflakeKey extends Row {
        @Id
        @FlakeId
        @Nullable
        Long id;
    }

    @Entity(name = "uuid7_key")
    static class Uuid7Key extends Row {
        @Id
        @UuidGenerator(style = UuidGenerator.Style.VERSION_7)
        @Nullable
        UUID id;
    }

    @Entity(name = "flake_key")
    static class FlakeKey extends Row {
        @Id
        @FlakeId
        @Nullable
        Flake id;
    }

    private record Kind(String label, int rows, LongFunction<Row> maker, List<Double> rates) {
        Kind(String label, int rows, LongFunction<Row> maker) {
            this(label, rows, maker, new ArrayList<>());
        }

        double median() {
            return rates.stream().sorted().toList().get(rates.size() / 2);
        }
    }

    private Persist() {}

    static void run() {
        Logger.getLogger("").setLevel(Level.SEVERE);
        Kind assigned = new Kind("Keys assigned beforehand", ROWS, Assigned::of);
        Kind uuid7 = new Kind("Hibernate's UUIDv7", ROWS, row -> new Uuid7Key());
        List<Kind> kinds = List.of(
                assigned,
                new Kind("`@FlakeId Long`", ROWS, row -> new SnowflakeKey()),
                new Kind("A pooled sequence", ROWS, row -> new Pooled()),
                new Kind("`IDENTITY`", ROWS / 10, row -> new Identity()),
                uuid7,
                new Kind("`@FlakeId Flake`", ROWS, row -> new FlakeKey()));
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                SessionFactory factory = factoryOn(database)) {
            List<Kind> order = new ArrayList<>(kinds);
            for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
                database.execute(
                        "TRUNCATE assigned, pooled, identity_key, snowflake_key, uuid7_key, flake_key", "CHECKPOINT");
                Collections.rotate(order, 1);
                for (Kind kind : order) {
                    double rate = rowsPerSecond(factory, kind);
                    if (round >= 0) {
                        kind.rates().add(rate);
                    }
                }
            }
        }
        System.out.println("| Key | Rows a second | Of assigned keys | Of Hibernate's UUIDv7 |");
        System.out.println("|---|--:|--:|--:|");
        for (Kind kind : kinds) {
            double rate = kind.median();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %,.0f | %.2f | %.2f |%n",
                    kind.label(),
                    rate,
                    rate / assigned.median(),
                    rate / uuid7.median());
        }
    }

    private static SessionFactory factoryOn(TestDatabase database) {
        Configuration configuration = new Configuration()
                .setJdbcUrl(database.url())
                .setCredentials(database.user(), database.password())
                .setProperty("hibernate.connection.reWriteBatchedInserts", "true")
                .setProperty("hibernate.jdbc.batch_size", BATCH)
                .setProperty("hibernate.hbm2ddl.auto", "create");
        return configuration
                .addAnnotatedClasses(
                        Assigned.class,
                        Pooled.class,
                        Identity.class,
                        SnowflakeKey.class,
                        Uuid7Key.class,
                        FlakeKey.class)
                .buildSessionFactory();
    }

    private static double rowsPerSecond(SessionFactory factory, Kind kind) {
        long start = System.nanoTime();
        factory.inTransaction(session -> {
            for (int row = 1; row <= kind.rows(); row++) {
                session.persist(kind.maker().apply(row));
                if (row % BATCH == 0) {
                    session.flush();
                    session.clear();
                }
            }
        });
        return kind.rows() * 1e9 / (System.nanoTime() - start);
    }
}
