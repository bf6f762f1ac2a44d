package dev.flakeid.hibernate;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.ErrorCode;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.Snowflake;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.hibernate.engine.jdbc.connections.spi.AbstractDataSourceBasedMultiTenantConnectionProviderImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class LeasesWithoutSpringTest {
    @Entity(name = "Ticket")
    static class Ticket {
        @Id
        @FlakeId
        Long id;

        @FlakeColumn(format = "sonyflake")
        Long notGenerated;
    }

    @Entity(name = "Receipt")
    static class Receipt {
        @Id
        @FlakeId(format = "twitter")
        Long id;
    }

    private static List<String> heldWorkers(TestDatabase database) {
        return database.column("select worker from flake_lease where owner_token is not null");
    }

    private static String workerOf(long id) {
        return Formats.SNOWFLAKE.fields(Snowflake.of(id)).get("worker").toString();
    }

    @OnEveryDatabase
    void theFactoryHoldsALeaseFromItsStartToItsClose(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            try (Unit unit =
                    Unit.of(Ticket.class).set("flake.lease.workers", "700-709").open(database)) {
                List<String> held = heldWorkers(database);
                assertThat(held).singleElement().asString().matches("70\\d");

                assertThat(held).containsExactly(workerOf(unit.persist(new Ticket()).id));
            }
            assertThat(heldWorkers(database)).isEmpty();
        }
    }

    @OnEveryDatabase
    void aPoolOfOneConnectionIsEnough(Engine engine) {
        try (TestDatabase database = engine.createDatabase();
                HikariDataSource pool = new HikariDataSource()) {
            pool.setDataSource(database.dataSource());
            pool.setMaximumPoolSize(1);
            for (Unit.Builder builder : List.of(
                    Unit.of(Ticket.class).set("hibernate.connection.datasource", pool),
                    Unit.of(Ticket.class).schema("none").set("hibernate.connection.pool_size", 1))) {
                try (Unit unit = builder.open(database)) {
                    assertThat(heldWorkers(database)).containsExactly(workerOf(unit.persist(new Ticket()).id));
                }
                assertThat(heldWorkers(database)).isEmpty();
            }
            assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
        }
    }

    @Test
    void aLeaseTakenInsideATransactionOutlivesItsRollback() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Unit unit = Unit.of(Ticket.class)
                        .set("hibernate.dialect", "org.hibernate.dialect.PostgreSQLDialect")
                        .set("hibernate.boot.allow_jdbc_metadata_access", "false")
                        .open(database)) {
            assertThat(database.column("select tablename from pg_tables where tablename like 'flake%'"))
                    .isEmpty();
            Ticket ticket = new Ticket();
            unit.run(session -> {
                session.persist(ticket);
                session.getTransaction().setRollbackOnly();
            });

            assertThat(heldWorkers(database)).containsExactly(workerOf(ticket.id));
        }
    }

    @OnEveryDatabase
    void aRenewalGetsPastHibernatesOwnPoolWhileThatIsEmpty(Engine engine) {
        try (TestDatabase database = engine.createDatabase();
                Unit unit = Unit.of(Ticket.class)
                        .set("hibernate.connection.pool_size", 1)
                        .set("flake.lease.ttl", "100ms")
                        .open(database)) {
            unit.run(session -> {
                List<String> before = database.column("select revision + 1 from flake_lease");
                while (Long.parseLong(database.column("select revision from flake_lease")
                                .get(0))
                        <= Long.parseLong(before.get(0))) {
                    session.persist(new Ticket());
                }
            });
            assertThat(heldWorkers(database)).hasSize(1);
        }
    }

    @Test
    void anInstanceOnAStandbyStartsAndTakesItsLeaseOnceItCan() throws InterruptedException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            long id;
            try (Unit primary = Unit.of(Ticket.class).schema("create").open(database)) {
                id = primary.persist(new Ticket()).id;
            }
            String alter = "alter database " + database.name() + " set default_transaction_read_only = ";
            database.execute(alter + "on");
            try (Unit standby = Unit.of(Ticket.class).schema("none").open(database)) {
                assertThat(standby.find(Ticket.class, id)).isNotNull();
                assertThat(heldWorkers(database)).isEmpty();

                database.execute("set default_transaction_read_only = off", alter + "off");
                while (heldWorkers(database).isEmpty()) {
                    Thread.sleep(20);
                }
            }
            assertThat(heldWorkers(database)).isEmpty();
        }
    }

    @Test
    void entitiesAndUnitsWithOneLayoutAndWorkerDrawFromOneSequence() {
        try (TestDatabase first = Engine.H2.createDatabase();
                TestDatabase second = Engine.H2.createDatabase();
                Unit tickets = Unit.of(Ticket.class).set("flake.worker-id", 7).open(first);
                Unit receipts = Unit.of(Receipt.class).set("flake.worker-id", 7).open(second)) {
            List<Long> ids = new ArrayList<>();
            tickets.run(ticketSession -> receipts.run(receiptSession -> {
                for (int i = 0; i < 500; i++) {
                    ids.add(ticketSession.merge(new Ticket()).id);
                    ids.add(receiptSession.merge(new Receipt()).id);
                }
            }));

            assertThat(ids).isSorted().doesNotHaveDuplicates();
            assertThat(workerOf(ids.get(1))).isEqualTo("7");
        }
    }

    @Test
    void aGivenFlakesIsUsedAndLeftOpen() {
        try (TestDatabase database = Engine.H2.createDatabase();
                Flakes flakes = Flakes.configure(Map.of("flake.worker-id", "9"))) {
            try (Unit unit =
                    Unit.of(Ticket.class).set(FlakeIdIntegration.FLAKES, flakes).open(database)) {
                assertThat(workerOf(unit.persist(new Ticket()).id)).isEqualTo("9");
            }
            assertThat(flakes.isRunning()).isTrue();
        }
    }

    @Test
    void badSettingsStopTheStartUp() {
        try (TestDatabase database = Engine.H2.createDatabase()) {
            assertFails(
                            ErrorCode.UNKNOWN_SETTING,
                            () -> Unit.of(Ticket.class).set("flake.workerid", 7).open(database))
                    .contains("flake.worker-id");
            assertFails(
                    ErrorCode.INVALID_SETTING,
                    () -> Unit.of(Ticket.class)
                            .set(FlakeIdIntegration.FLAKES, "x")
                            .open(database));
            assertFails(
                    ErrorCode.WORKER_OUT_OF_RANGE,
                    () -> Unit.of(Ticket.class).set("flake.worker-id", 1024).open(database));
        }
    }

    @Test
    void aMultiTenantUnitHasNoDatabaseToLeaseFrom() {
        try (TestDatabase database = Engine.H2.createDatabase()) {
            Unit.Builder unit = Unit.of(Ticket.class)
                    .set(
                            "hibernate.multi_tenant_connection_provider",
                            new AbstractDataSourceBasedMultiTenantConnectionProviderImpl<String>() {
                                @Override
                                protected DataSource selectAnyDataSource() {
                                    return database.dataSource();
                                }

                                @Override
                                protected DataSource selectDataSource(String tenant) {
                                    return database.dataSource();
                                }
                            });

            assertFails(ErrorCode.WORKER_REQUIRED, () -> unit.open(database)).contains("flake.worker-id");
        }
    }
}
