package dev.flakeid.hibernate;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.Snowflake;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import org.hibernate.cfg.Environment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** System properties stand for every source outside the unit. */
class OutsideSettingsTest {
    private static final String EPOCH = "flake.formats.snowflake.epoch";

    private final TestDatabase database = Engine.H2.createDatabase();

    @Entity(name = "Ticket")
    static class Ticket {
        @Id
        @FlakeId
        Long id;
    }

    @Entity(name = "Voucher")
    static class Voucher {
        @Id
        @FlakeId(format = "typeid", storage = Storage.TEXT)
        String id;
    }

    /** Hibernate copies the system properties once, and would give this class's to every later unit. */
    @BeforeAll
    static void letHibernateCopyTheSystemProperties() {
        Environment.getProperties();
    }

    @AfterEach
    void restore() {
        System.getProperties().keySet().removeIf(key -> key.toString().startsWith("flake."));
        database.close();
    }

    private long workerOf(Unit.Builder builder) {
        try (Unit unit = builder.schema("update").open(database)) {
            Snowflake id = Snowflake.of(unit.persist(new Ticket()).id);
            return Long.parseLong(Formats.SNOWFLAKE.fields(id).get("worker").toString());
        }
    }

    private List<String> warningsOf(Unit.Builder builder) {
        try (LogCapture log = LogCapture.of("dev.flakeid.hibernate")) {
            builder.schema("update").open(database).close();
            return log.warnings();
        }
    }

    @Test
    void theyApplyUnlessTheUnitOrAGivenFlakesSaysOtherwise() {
        System.setProperty("flake.worker-id", "7");

        assertThat(workerOf(Unit.of(Ticket.class))).isEqualTo(7);
        assertThat(workerOf(Unit.of(Ticket.class).set("flake.worker-id", "8"))).isEqualTo(8);
        try (Flakes given = Flakes.configure(Map.of("flake.worker-id", "9"))) {
            assertThat(workerOf(Unit.of(Ticket.class).set(FlakeIdIntegration.FLAKES, given)))
                    .isEqualTo(9);
        }
    }

    @Test
    void aFixedWorkerWarnsWhileNothingClaimsIt() {
        System.setProperty("flake.worker-id", "7");

        assertThat(warningsOf(Unit.of(Ticket.class))).singleElement().asString().contains("flake.lease.store=jdbc");
        assertThat(warningsOf(Unit.of(Ticket.class).set("flake.lease.store", "none")))
                .isEmpty();
        assertThat(warningsOf(Unit.of(Ticket.class).set("flake.lease.store", "jdbc")))
                .isEmpty();
        assertThat(warningsOf(Unit.of(Ticket.class)))
                .as("once the lease table exists")
                .isEmpty();
    }

    @Test
    void aMistypedKeyWarnsOnce() {
        System.setProperty("flake.wroker-id", "7");

        assertThat(warningsOf(Unit.of(Ticket.class)))
                .singleElement()
                .asString()
                .contains("flake.wroker-id in the system properties is ignored", "flake.worker-id?");
    }

    @Test
    void theLeaseStoreRefusesAnEpochThatDidNotApplyBefore() {
        assertThat(workerOf(Unit.of(Ticket.class))).isGreaterThan(7);
        System.setProperty(EPOCH, "2026-01-01");
        System.setProperty("flake.worker-id", "7");

        assertFails(ErrorCode.LAYOUT_CHANGED, () -> workerOf(Unit.of(Ticket.class)));
    }

    @Test
    void anEpochWarnsOnlyWhereNoStoreWouldRefuseIt() {
        System.setProperty(EPOCH, "2026-01-01");
        assertThat(warningsOf(Unit.of(Ticket.class).set("flake.worker-id", "7")))
                .singleElement()
                .asString()
                .contains("LAYOUT_CHANGED", "'snowflake'", "can repeat them");
        assertThat(warningsOf(Unit.of(Ticket.class))).isEmpty();

        System.setProperty("flake.worker-id", "7");
        System.setProperty("flake.lease.store", "none");
        assertThat(warningsOf(Unit.of(Ticket.class))).singleElement().asString().contains("can repeat them");
        assertThat(warningsOf(Unit.of(Ticket.class).set(EPOCH, "2026-01-01"))).isEmpty();
    }

    @Test
    void anotherTextInATextColumnWarns() {
        System.setProperty("flake.formats.typeid.prefix", "voucher");

        assertThat(warningsOf(Unit.of(Voucher.class)))
                .singleElement()
                .asString()
                .contains("will not be found");
    }
}
