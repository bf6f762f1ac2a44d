package dev.flakeid.spring.internal.boot;

import static dev.flakeid.spring.Runners.leaseOwners;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.spring.RunningShop;
import dev.flakeid.spring.shop.Customer;
import dev.flakeid.spring.shop.Customers;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.Lifecycle;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Lazy;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@Timeout(120)
class StartAndShutdownTest {
    /** Flyway would refuse a schema that has the lease table; the Liquibase change counts that table. */
    @ParameterizedTest
    @ValueSource(strings = {"flyway", "liquibase"})
    void theLeaseTableIsCreatedAfterTheMigrations(String tool) {
        try (TestDatabase database = Engine.H2.createDatabase();
                ConfigurableApplicationContext context = RunningShop.builder(database)
                        .sources(NeedsAnIdEarly.class)
                        .run("--spring." + tool + ".enabled=true", "--spring.main.lazy-initialization=true")) {
            assertThat(leaseOwners(database)).hasSize(1);
            assertThat(database.column("select id from migrated where id > 0")).isEmpty();
            assertThat(context.getBean(NeedsAnIdEarly.class).tablesSeen).contains("MIGRATED");
        }
    }

    @Test
    void deferredInitializationAndBackgroundBootstrapStart() {
        try (TestDatabase database = Engine.H2.createDatabase();
                ConfigurableApplicationContext context = RunningShop.builder(database)
                        .run(
                                "--spring.jpa.defer-datasource-initialization=true",
                                "--spring.data.jpa.repositories.bootstrap-mode=deferred")) {
            assertThat(context.getBean(Customers.class)
                            .save(new Customer("deferred"))
                            .getId())
                    .isPositive();
        }
    }

    @Test
    void theLeaseOutlivesRequestsInFlightAndDestroyMethods() throws InterruptedException {
        try (RunningShop shop = RunningShop.start(Engine.H2, WebApplicationType.SERVLET, LastOrders.class)) {
            LastOrders lastOrders = shop.bean(LastOrders.class);
            CompletableFuture<HttpResponse<String>> response =
                    RunningShop.send(shop.request("/last-orders").build());
            lastOrders.arrived.await();

            shop.context().close();

            assertThat(response.join().statusCode()).isEqualTo(200);
            assertThat(shop.database().column("select name from customer order by id"))
                    .containsExactly("request", "stop", "destroy");
            assertThat(leaseOwners(shop.database())).isEmpty();
        }
    }

    /** Is created before any bean of Boot's, and does not use JPA. */
    @Lazy(false)
    static class NeedsAnIdEarly {
        final List<String> tablesSeen;

        NeedsAnIdEarly(Flakes flakes, DataSource dataSource) {
            flakes.generator(Formats.SNOWFLAKE);
            tablesSeen = new JdbcTemplate(dataSource)
                    .queryForList("select table_name from information_schema.tables", String.class);
        }
    }

    /** Persists at each stage of a shutdown. */
    @RestController
    static class LastOrders implements Lifecycle, DisposableBean {
        final CountDownLatch arrived = new CountDownLatch(1);
        private final Customers customers;
        private final ApplicationContext context;

        LastOrders(Customers customers, ApplicationContext context) {
            this.customers = customers;
            this.context = context;
        }

        @GetMapping("/last-orders")
        String serveDuringShutdown() {
            SmartLifecycle gracefulShutdown = context.getBean("webServerGracefulShutdown", SmartLifecycle.class);
            arrived.countDown();
            await().until(() -> !gracefulShutdown.isRunning());
            return customers.save(new Customer("request")).name;
        }

        @Override
        public void start() {}

        @Override
        public void stop() {
            customers.save(new Customer("stop"));
        }

        @Override
        public boolean isRunning() {
            return true;
        }

        @Override
        public void destroy() {
            customers.save(new Customer("destroy"));
        }
    }
}
