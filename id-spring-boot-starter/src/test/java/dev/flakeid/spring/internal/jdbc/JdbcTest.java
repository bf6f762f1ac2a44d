package dev.flakeid.spring.internal.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.Tsid;
import dev.flakeid.spring.RunningShop;
import dev.flakeid.spring.internal.jdbc.Ledger.ByLong;
import dev.flakeid.spring.internal.jdbc.Ledger.ByString;
import dev.flakeid.spring.internal.jdbc.Ledger.ByUuid;
import dev.flakeid.spring.internal.jdbc.Ledger.Code;
import dev.flakeid.spring.internal.jdbc.Ledger.Invoice;
import dev.flakeid.spring.internal.jdbc.Ledger.InvoiceId;
import dev.flakeid.spring.internal.jdbc.Ledger.Line;
import dev.flakeid.spring.internal.jdbc.Ledger.Payment;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.ManualPage;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.data.jdbc.core.mapping.AggregateReference;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionTemplate;

class JdbcTest {
    private static final Map<Engine, RunningShop> LEDGERS = new EnumMap<>(Engine.class);

    record Row(InvoiceId id, Code code, Flake payer) {}

    @AfterAll
    static void close() {
        LEDGERS.values().forEach(RunningShop::close);
    }

    private static RunningShop on(Engine engine) {
        return LEDGERS.computeIfAbsent(engine, Ledger::start);
    }

    static Stream<Arguments> cells() {
        return Stream.of(Engine.values())
                .flatMap(engine -> Stream.of(KeyKind.values())
                        // There Spring cannot bind any UUID to a binary column.
                        .filter(kind -> kind != KeyKind.UUID || Ledger.hasUuid(engine))
                        .map(kind -> Arguments.of(engine, kind)));
    }

    @ParameterizedTest
    @MethodSource("cells")
    void aKeyIsGeneratedBoundAndRead(Engine engine, KeyKind kind) throws Throwable {
        RunningShop app = on(engine);
        switch (kind) {
            case VALUE_TYPE ->
                check(app, kind, "payment", app.bean(Ledger.Payments.class), new Payment(null, 1), Payment::id);
            case LONG -> check(app, kind, "by_long", app.bean(Ledger.ByLongs.class), new ByLong(), row -> row.id);
            case STRING ->
                check(app, kind, "by_string", app.bean(Ledger.ByStrings.class), new ByString(null, 1), ByString::id);
            case UUID -> check(app, kind, "by_uuid", app.bean(Ledger.ByUuids.class), new ByUuid(null, 1), ByUuid::id);
            case TYPED_ID ->
                check(
                        app,
                        kind,
                        "invoice",
                        app.bean(Ledger.Invoices.class),
                        new Invoice(null, null, null, List.of()),
                        Invoice::id);
        }
    }

    private static <E, I> void check(
            RunningShop app,
            KeyKind kind,
            String table,
            ListCrudRepository<E, I> repository,
            E fresh,
            Function<E, I> idOf)
            throws Throwable {
        E saved = repository.save(fresh);
        I id = idOf.apply(saved);

        IntegrationTable.check("`JdbcClient` and `JdbcTemplate`", kind, () -> {
            String select = "select id from " + table + " where id ";
            JdbcClient client = app.bean(JdbcClient.class);
            JdbcTemplate template = app.bean(JdbcTemplate.class);
            assertThat(List.<Object>of(
                            client.sql(select + "= ?")
                                    .param(id)
                                    .query(id.getClass())
                                    .single(),
                            client.sql(select + "in (:ids)")
                                    .param("ids", List.of(id, id))
                                    .query(id.getClass())
                                    .single(),
                            template.queryForObject(select + "= ?", id.getClass(), id),
                            app.bean(NamedParameterJdbcTemplate.class)
                                    .queryForObject(select + "= :id", Map.of("id", id), id.getClass())))
                    .containsOnly(id);
            assertThat(List.<Object>copyOf(template.queryForList("select id from " + table, id.getClass())))
                    .contains(id);
            assertThat(template.batchUpdate(
                            "update " + table + " set id = id where id = ?", List.<Object[]>of(new Object[] {id})))
                    .containsExactly(1);
        });
        IntegrationTable.check("Spring Data JDBC", kind, () -> {
            assertThat(idOf.apply(repository.save(saved))).isEqualTo(id);
            assertThat(repository.findById(id).map(idOf)).contains(id);
            assertThat(repository.findAllById(List.of(id))).hasSize(1);
            repository.deleteById(id);
            assertThat(repository.existsById(id)).isFalse();
        });
    }

    @ParameterizedTest
    @EnumSource
    void anAggregateGetsEveryIdAndIsFoundByThem(Engine engine) {
        RunningShop app = on(engine);
        Ledger.Invoices invoices = app.bean(Ledger.Invoices.class);
        Flake payer = app.bean(Ledger.Payments.class).save(new Payment(null, 1)).id();

        Invoice invoice = invoices.save(
                new Invoice(null, null, AggregateReference.to(payer), List.of(new Line(null, 1), new Line(null, 2))));

        assertThat(invoice.items()).extracting(Line::id).doesNotContainNull().doesNotHaveDuplicates();
        assertThat(invoices.findByCodeIn(List.of(invoice.code()))).containsExactly(invoice);
        assertThat(invoices.codeOf(invoice.id())).isEqualTo(invoice.code());
        assertThat(app.database()
                        .column(
                                "select code from invoice where id = ?",
                                invoice.id().value()))
                .containsExactly(invoice.code().value().toString());

        Row row = new Row(invoice.id(), invoice.code(), payer);
        assertThat(app.bean(JdbcClient.class)
                        .sql("select * from invoice where id = :id and code = :code and payer = :payer")
                        .paramSource(row)
                        .query(Row.class)
                        .list())
                .containsExactly(row);
    }

    @Test
    void theExamplesOfTheGuideRun() {
        Payment payment = on(Engine.H2).bean(Ledger.Payments.class).save(new Payment(null, 5));

        assertThat(new Ledger().find(on(Engine.H2).bean(JdbcClient.class), payment.id()))
                .isEqualTo(payment);
        assertThat(new Ledger.PostId(payment.id())).hasToString(payment.id().toString());
        assertThat(ManualPage.of("docs/guides/spring-beyond-mvc.md").javaMissingFrom(Ledger.class))
                .isEmpty();
    }

    @Test
    void theTemplateKeepsItsDataSourceAndJoinsTransactions() {
        RunningShop app = on(Engine.H2);
        JdbcTemplate template = app.bean(JdbcTemplate.class);

        app.bean(TransactionTemplate.class).executeWithoutResult(transaction -> {
            assertThat(template.update("insert into payment values (?, 77)", Flake.of(1)))
                    .isOne();
            transaction.setRollbackOnly();
        });

        assertThat(app.database().column("select id from payment where amount = 77"))
                .isEmpty();
        assertThat(template.getDataSource()).isSameAs(app.bean(DataSource.class));
    }

    @Test
    void aTypeThatIsStoredInTwoWaysIsRefused() {
        assertThatThrownBy(() -> on(Engine.H2).bean(JdbcTemplate.class).queryForList("select ?", Tsid.of(1)))
                .hasMessageContainingAll("UNSAFE_QUERY", "Mixed.id", "Mixed.other", "its own typed ID");
    }

    @Test
    void aUuidThatCannotMatchItsColumnIsReportedOnce() {
        JdbcTemplate template = on(Engine.MARIADB).bean(JdbcTemplate.class);
        try (LogCapture log = LogCapture.of(IdColumns.class.getName())) {
            template.queryForList("select * from by_uuid where id = ?", new UUID(1, 2));
            template.queryForList("select * from by_uuid where id = ?", new UUID(1, 3));

            assertThat(log.warnings()).singleElement().asString().contains("ByUuid.id", "match nothing");
        }
    }
}
