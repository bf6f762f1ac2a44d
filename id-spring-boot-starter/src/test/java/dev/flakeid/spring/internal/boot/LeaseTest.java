package dev.flakeid.spring.internal.boot;

import static dev.flakeid.spring.Runners.STARTER;
import static dev.flakeid.spring.Runners.leaseOwners;
import static dev.flakeid.spring.Runners.nextSnowflake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import dev.flakeid.spring.FlakeDataSource;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.boot.jdbc.HikariCheckpointRestoreLifecycle;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.SpringProperties;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.transaction.support.TransactionTemplate;

@Timeout(60)
class LeaseTest {
    private final TestDatabase database = Engine.H2.createDatabase();
    private final TestDatabase other = Engine.H2.createDatabase();
    private final ApplicationContextRunner runner = STARTER.withBean("main", DataSource.class, database::dataSource);

    @AfterEach
    void dropDatabases() {
        database.close();
        other.close();
    }

    @Test
    void theLeaseIsInTheApplicationsDatabaseUntilTheContextCloses() {
        runner.run(context -> {
            nextSnowflake(context);
            assertThat(leaseOwners(database)).hasSize(1);
        });

        assertThat(leaseOwners(database)).isEmpty();
    }

    @Test
    void theLeaseNeitherCommitsNorRollsBackWithTheCallersTransaction() {
        database.execute("create table work (id bigint)");
        DataSource plain = database.dataSource();
        DataSource aware = new TransactionAwareDataSourceProxy(plain);

        STARTER.withBean(DataSource.class, () -> new LazyConnectionDataSourceProxy(aware))
                .run(context -> {
                    new TransactionTemplate(new DataSourceTransactionManager(plain))
                            .executeWithoutResult(transaction -> {
                                new JdbcTemplate(aware).update("insert into work values (1)");
                                nextSnowflake(context);
                                transaction.setRollbackOnly();
                            });

                    assertThat(leaseOwners(database)).hasSize(1);
                    assertThat(database.column("select id from work")).isEmpty();
                });
        assertThat(LeaseDataSources.independent(new LazyConnectionDataSourceProxy(aware)))
                .isSameAs(plain);
    }

    @Test
    void aQualifiedDataSourceTakesTheLease() {
        runner.withBean(TestDatabase.class, () -> other, definition -> definition.setDestroyMethodName(""))
                .withUserConfiguration(OwnLeaseDatabase.class)
                .run(context -> {
                    nextSnowflake(context);

                    assertThat(leaseOwners(other)).hasSize(1);
                    assertThat(database.column("show tables")).isEmpty();
                });
    }

    @Test
    void amongSeveralDataSourcesOnlyAPrimaryIsChosen() {
        assertNoStore(runner.withBean("other", DataSource.class, other::dataSource));

        runner.withBean("other", DataSource.class, other::dataSource, definition -> definition.setPrimary(true))
                .run(context -> {
                    nextSnowflake(context);
                    assertThat(leaseOwners(other)).hasSize(1);
                });
    }

    @Test
    void aRouterLeasesFromItsDefaultTargetOrNotAtAll() {
        assertNoStore(STARTER.withBean(DataSource.class, this::routerToOther));

        AbstractRoutingDataSource router = routerToOther();
        router.setDefaultTargetDataSource(database.dataSource());
        STARTER.withBean(DataSource.class, () -> router).run(context -> {
            nextSnowflake(context);
            assertThat(leaseOwners(database)).hasSize(1);
        });
    }

    @Test
    void aSingleSharedConnectionIsNotUsed() {
        assertNoStore(STARTER.withBean(
                DataSource.class,
                () -> new SingleConnectionDataSource(database.url(), database.user(), database.password(), true)));
    }

    @Test
    void stopGivesTheLeaseUpAndStartTakesANewOne() {
        runner.run(context -> {
            Flakes flakes = context.getBean(Flakes.class);
            IdGenerator<Snowflake> injected = flakes.generator(Formats.SNOWFLAKE);
            long before = injected.nextLong();
            Object randomWorker = workerOfAFlake(flakes);
            List<String> owners = leaseOwners(database);

            context.stop();
            assertThat(leaseOwners(database)).isEmpty();
            assertThatThrownBy(injected::nextLong).hasMessageContaining("[STOPPED]");

            context.start();
            assertThat(leaseOwners(database)).hasSize(1).isNotEqualTo(owners);
            assertThat(injected.nextLong()).isGreaterThan(before);
            assertThat(workerOfAFlake(flakes)).isNotEqualTo(randomWorker);
        });
    }

    @Test
    void nothingIsHeldAtACheckpointOnRefresh() {
        runner.run(context -> {
            nextSnowflake(context);
            FlakesLifecycle lifecycle = context.getBean(FlakesLifecycle.class);
            SpringProperties.setProperty("spring.context.checkpoint", "onRefresh");
            try {
                lifecycle.afterSingletonsInstantiated();
            } finally {
                SpringProperties.setProperty("spring.context.checkpoint", null);
            }

            assertThat(leaseOwners(database)).isEmpty();
            assertThat(lifecycle.isRunning()).isFalse();
        });
    }

    @Test
    void whereBootSuspendsThePoolTheLeaseEndsBeforeThat() {
        HikariDataSource pool = new HikariDataSource();
        pool.setDataSource(database.dataSource());
        pool.setAllowPoolSuspension(true);

        STARTER.withBean(DataSource.class, () -> pool)
                .withUserConfiguration(SuspendedPool.class)
                .run(context -> {
                    // Boot cannot resume a pool that the application has never used.
                    pool.getConnection().close();
                    nextSnowflake(context);
                    context.stop();
                    assertThat(leaseOwners(database)).isEmpty();
                    context.start();
                    assertThat(leaseOwners(database)).hasSize(1);
                });

        assertThat(leaseOwners(database)).isEmpty();
    }

    private static Object workerOfAFlake(Flakes flakes) {
        return Formats.FLAKE.fields(flakes.generator(Formats.FLAKE).next()).get("worker");
    }

    private static void assertNoStore(ApplicationContextRunner runner) {
        runner.run(
                context -> assertThatThrownBy(() -> nextSnowflake(context)).hasMessageContaining("[WORKER_REQUIRED]"));
    }

    private AbstractRoutingDataSource routerToOther() {
        AbstractRoutingDataSource router = new AbstractRoutingDataSource() {
            @Override
            protected Object determineCurrentLookupKey() {
                return "tenant";
            }
        };
        router.setTargetDataSources(Map.of("tenant", other.dataSource()));
        return router;
    }

    /** What Boot configures where CRaC is on the class path. */
    @Configuration(proxyBeanMethods = false)
    static class SuspendedPool {
        @Bean
        HikariCheckpointRestoreLifecycle poolLifecycle(DataSource pool, ConfigurableApplicationContext context) {
            return new HikariCheckpointRestoreLifecycle(pool, context);
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class OwnLeaseDatabase {
        @Bean(defaultCandidate = false)
        @FlakeDataSource
        DataSource leaseDataSource(TestDatabase database) {
            return database.dataSource();
        }
    }
}
