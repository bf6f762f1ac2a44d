package dev.flakeid.spring.internal.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.Migrator;
import dev.flakeid.migrate.OnlineMigrator;
import dev.flakeid.migrate.Route;
import dev.flakeid.spring.RunningShop;
import dev.flakeid.spring.shop.Review;
import dev.flakeid.spring.shop.Reviews;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.transaction.support.TransactionTemplate;

class OnlineMigrationTest {
    private static final String REMEDY = "--spring.datasource.hikari.data-source-properties.prepareThreshold=0";

    @Test
    void aRunningApplicationCrossesTheMigration() throws SQLException {
        TestDatabase database = Engine.POSTGRESQL.createDatabase();
        try (database;
                Connection connection = database.connect()) {
            database.execute(
                    "create table review (id serial primary key, label varchar(255))",
                    "insert into review (label) select 'old ' || n from generate_series(1, 70) n");
            OnlineMigrator migrator = Migrator.on(connection).online();
            migrator.prepare(MigrationRequest.to(Route.UUID).tables("review").build());

            try (ConfigurableApplicationContext context = RunningShop.builder(database)
                    .web(WebApplicationType.SERVLET)
                    .run(REMEDY)) {
                RunningShop shop = new RunningShop(database, context);
                assertThat(exercise(shop)).hasSize(2);
                for (Runnable step : List.<Runnable>of(migrator::resume, migrator::rollback, migrator::resume)) {
                    step.run();
                    assertThat(exercise(shop)).hasSize(2);
                }
                migrator.enable();
                await().atMost(Duration.ofSeconds(30))
                        .until(() -> exercise(shop).length() == 18);
                migrator.finish();
                assertThat(exercise(shop)).hasSize(18);
            }
        }
    }

    /** Returns an ID that it generated. */
    private static String exercise(RunningShop shop) {
        Reviews reviews = shop.bean(Reviews.class);
        List<String> ids = shop.bean(TransactionTemplate.class).execute(transaction -> {
            assertThat(reviews.findAllById(List.of("42", "999")))
                    .map(review -> review.label)
                    .containsExactly("old 42");
            return reviews.saveAll(List.of(review(), review(), review())).stream()
                    .map(review -> review.id)
                    .toList();
        });
        assertThat(shop.get("/reviews/42").body()).contains("\"id\":\"42\"", "old 42");

        Window<Review> first = reviews.findFirst2ByLabelOrderById("new", ScrollPosition.keyset());
        assertThat(reviews.findFirst2ByLabelOrderById("new", first.positionAt(1)))
                .map(review -> review.id)
                .containsExactly(ids.get(2));
        reviews.deleteAllByIdInBatch(ids);
        assertThat(reviews.count()).isEqualTo(70);
        return ids.get(0);
    }

    private static Review review() {
        Review review = new Review();
        review.label = "new";
        return review;
    }
}
