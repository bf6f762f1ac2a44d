package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.migrate.internal.plan.PlanData;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.SampleDatabase;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SampleDatabasesTest {
    /** The rows of the slowest view before any migration, which both routes share. */
    private static final Map<Engine, List<String>> ACTOR_INFO = new HashMap<>();

    private static final List<String> PAGILA_FUNCTIONS = List.of(
            "film_in_stock",
            "film_not_in_stock",
            "get_customer_balance",
            "inventory_held_by_customer",
            "inventory_in_stock",
            "rewards_report");

    @ParameterizedTest
    @EnumSource
    void chinookMigratesWhole(Route route) throws SQLException {
        try (TestDatabase database = SampleDatabase.CHINOOK.load();
                Connection connection = database.connect()) {
            Plan plan = Fixture.quiet(connection).plan(Fixture.all(route).build());
            assertThat(plan.tables().stream().flatMap(table -> table.columns().stream()))
                    .hasSize(21);
            assertThat(plan.tables())
                    .contains(new PlanData.Table("public.artist", List.of("artist_id"), OptionalLong.of(275)));

            migrateKeepingRows(database, connection, Fixture.all(route), 11);

            assertThat(Fixture.rows(connection, "INSERT INTO artist (name) VALUES ('New') RETURNING artist_id"))
                    .containsExactly("276");
        }
    }

    @ParameterizedTest
    @EnumSource
    void pagilaMigratesWhole(Route route) throws SQLException {
        try (TestDatabase database = SampleDatabase.PAGILA.load();
                Connection connection = database.connect()) {
            database.execute("REFRESH MATERIALIZED VIEW rental_by_category");
            Plan plan = Fixture.quiet(connection).plan(Fixture.all(route).build());
            assertThat(Fixture.idsOf(plan, Finding.Status.NEEDS_DECISION))
                    .contains("reference:public.store.manager_staff_id")
                    .filteredOn(id -> id.startsWith("function:"))
                    .containsExactlyInAnyOrderElementsOf(PAGILA_FUNCTIONS.stream()
                            .map(name -> "function:public." + name)
                            .toList());
            assertThat(Fixture.finding(plan, "reference:public.payment_p2022_07.customer_id")
                            .message())
                    .contains("sibling", "2334 of its 2334");

            MigrationRequest.Builder request = Fixture.all(route)
                    .reference("store.manager_staff_id", "staff")
                    .accept("function:*");
            for (String name : List.of("film_in_stock", "inventory_in_stock")) {
                String definition =
                        Fixture.finding(plan, "function:public." + name).definition();
                request.replace(
                        "function:public." + name,
                        definition.replaceAll("(_id|p_film_count|SETOF) integer", "$1 " + route));
            }
            List<String> inStock = Fixture.rows(connection, "SELECT * FROM film_in_stock(1, 1)");
            // One view takes seconds, and is compared here in any case.
            migrateKeepingRows(database, connection, route == Route.UUID ? request : request.skipViewRows(), 22 + 8);

            String one = route == Route.UUID ? "'" + Fixture.padded(1) + "'" : "1";
            assertThat(Fixture.rows(connection, "SELECT * FROM film_in_stock(" + one + ", " + one + ")"))
                    .isNotEmpty()
                    .isEqualTo(inStock);
        }
    }

    @ParameterizedTest
    @EnumSource
    void sakilaMigratesWhole(Route route) throws SQLException {
        try (TestDatabase database = SampleDatabase.SAKILA.load();
                Connection connection = database.connect()) {
            Plan plan = Fixture.quiet(connection)
                    .plan(Fixture.to(route).tables("film").build());
            assertThat(Fixture.idsOf(plan, Finding.Status.NEEDS_DECISION))
                    .contains(
                            "reference:" + database.name() + ".film_text.film_id",
                            "trigger:" + database.name() + ".ins_film");

            migrateKeepingRows(
                    database,
                    connection,
                    Fixture.all(route)
                            .accept("function:*")
                            .accept("procedure:*")
                            .accept("trigger:*"),
                    16 + 7);

            database.execute("INSERT INTO film (title, language_id) SELECT 'New', min(language_id) FROM language");
            assertThat(Fixture.rows(connection, "SELECT film_id FROM film_text WHERE title = 'New'"))
                    .containsExactly("1001");
        }
    }

    private static void migrateKeepingRows(
            TestDatabase database, Connection connection, MigrationRequest.Builder request, int relationCount) {
        boolean postgresql = database.engine() == Engine.POSTGRESQL;
        List<String> relations = database.column(
                postgresql
                        ? "SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p', 'v', 'm')"
                        : "SELECT table_name FROM information_schema.tables WHERE table_schema = database()");
        assertThat(relations).hasSize(relationCount);
        Map<String, List<String>> before = new HashMap<>();
        relations.forEach(relation -> before.put(
                relation,
                relation.equals("actor_info")
                        ? ACTOR_INFO.computeIfAbsent(database.engine(), engine -> rowsOf(connection, relation))
                        : rowsOf(connection, relation)));

        Verification verification =
                Fixture.quiet(connection).run(request.build()).orElseThrow();

        assertThat(verification.notes()).allMatch(note -> note.endsWith("that was asked for"));
        relations.forEach(relation -> assertThat(rowsOf(connection, relation))
                .as(relation)
                .isNotEmpty()
                .isEqualTo(before.get(relation)));
        assertThat(database.column(
                        "SELECT column_name FROM information_schema.columns WHERE column_name LIKE '%\\_id' AND data_type NOT IN ('uuid', 'binary', 'bigint')"
                                + " AND table_schema = " + (postgresql ? "'public'" : "database()")))
                .isEmpty();
        assertThat(Fixture.quiet(connection).run(request.build())).isEmpty();
    }

    /** Some views join names in no fixed order. */
    private static List<String> rowsOf(Connection connection, String relation) {
        List<String> rows = Fixture.rows(connection, "SELECT * FROM " + relation);
        return relation.endsWith("film_list") || relation.equals("actor_info")
                ? rows.stream()
                        .map(row ->
                                Arrays.stream(row.split("[,;:|] ?")).sorted().collect(joining(",")))
                        .sorted()
                        .toList()
                : rows;
    }
}
