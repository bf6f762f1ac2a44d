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
import java.sql.Types;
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
import org.springframework.jdbc.support.SqlArrayValue;
import org.springframework.transaction.support.TransactionTemplate;

class JdbcTest {
    private static final Map<Engine, RunningShop> LEDGERS = new EnumMap<>(Engine.class);

    record Row(InvoiceId id, Code code, Flake payer) {}

    /** No entity maps these, as under {@code @JdbcTest}. */
    public record CartId(Long value) {}

    record Name(String value) {}

    record PayerId(Flake value) {}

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

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void anArrayOfIdsIsBoundAsAnArray(Engine engine) {
        RunningShop app = on(engine);
        Flake payer = app.bean(Ledger.Payments.class).save(new Payment(null, 1)).id();
        Invoice invoice =
                app.bean(Ledger.Invoices.class).save(new Invoice(null, null, AggregateReference.to(payer), List.of()));

        assertAny(app, "payer", new Flake[] {Flake.of(7), null, payer}, invoice.id());
        assertAny(app, "payer", new PayerId[] {new PayerId(payer)}, invoice.id());
        assertAny(app, "payer", new SqlArrayValue("uuid", payer), invoice.id());
        assertAny(app, "payer", new Flake[0]);
        assertAny(app, "code", new Code[] {invoice.code()}, invoice.id());
        assertAny(app, "code", new SqlArrayValue("varchar", invoice.code()), invoice.id());
        assertAny(app, "id", new InvoiceId[] {invoice.id()}, invoice.id());
        assertAny(app, "id", new CartId[] {new CartId(invoice.id().value())}, invoice.id());
        assertAny(app, "id", new CartId[0]);
        assertThat(app.bean(JdbcClient.class)
                        .sql("select id from invoice where (id, payer) in (:tuples)")
                        .param("tuples", List.<Object[]>of(new Object[] {invoice.id(), payer}))
                        .query(InvoiceId.class)
                        .list())
                .containsExactly(invoice.id());
    }

    private static void assertAny(RunningShop app, String column, Object array, InvoiceId... expected) {
        String positional = "select id from invoice where " + column + " = any(?)";
        String named = positional.replace("?", ":ids");
        JdbcClient client = app.bean(JdbcClient.class);

        assertThat(List.of(
                        client.sql(positional)
                                .param(array)
                                .query(InvoiceId.class)
                                .list(),
                        client.sql(positional)
                                .params(List.of(array))
                                .query(InvoiceId.class)
                                .list(),
                        client.sql(named)
                                .param("ids", array)
                                .query(InvoiceId.class)
                                .list(),
                        app.bean(JdbcTemplate.class).queryForList(positional, InvoiceId.class, array),
                        app.bean(NamedParameterJdbcTemplate.class)
                                .queryForList(named, Map.of("ids", array), InvoiceId.class)))
                .containsOnly(List.of(expected));
    }

    @ParameterizedTest
    @EnumSource
    void aParameterThatIsDeclaredAsTextGetsTheTextOfTheId(Engine engine) {
        RunningShop app = on(engine);
        JdbcClient client = app.bean(JdbcClient.class);
        JdbcTemplate template = app.bean(JdbcTemplate.class);
        Flake id = Flake.parse("9n2ciuz1wdesFnrGJU");

        client.sql("insert into note values (1, :id)")
                .param("id", id, Types.VARCHAR)
                .update();
        client.sql("insert into note values (2, ?)")
                .param(1, new PayerId(id), Types.VARCHAR)
                .update();
        template.update("insert into note values (3, ?)", new Object[] {new PayerId(id)}, new int[] {Types.VARCHAR});
        template.update("insert into note values (4, ?)", insert -> insert.setObject(1, id, Types.CHAR));

        assertThat(app.database().column("select body from note where id <= 4"))
                .hasSize(4)
                .containsOnly("9n2ciuz1wdesFnrGJU");
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void uuidTextIsReadAsTheIdThatWasBound(Engine engine) {
        JdbcClient client = on(engine).bean(JdbcClient.class);
        Flake id = on(engine)
                .bean(Ledger.Payments.class)
                .save(new Payment(null, 1))
                .id();
        client.sql("insert into note values (5, ?)").param(id).update();

        for (JdbcClient.StatementSpec select : List.of(
                client.sql("select body from note where id = 5"),
                client.sql("select id from payment where id = ?").param(id))) {
            assertThat(select.query(String.class).single())
                    .isEqualTo(id.toUuid().toString());
            assertThat(select.query(Flake.class).single()).isEqualTo(id);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aTypedIdThatNoEntityMapsStandsForItsValue(Engine engine) {
        RunningShop app = on(engine);
        JdbcClient client = app.bean(JdbcClient.class);
        CartId id = new CartId(1419436607522869257L);
        String select = "select id from by_long where id = ?";

        client.sql("insert into by_long values (?, 44)").param(id).update();
        client.sql("insert into note values (6, ?)").param(new Name("Ada")).update();

        assertThat(app.database().column("select id from by_long where amount = 44"))
                .containsExactly("1419436607522869257");
        assertThat(app.database().column("select body from note where id = 6")).containsExactly("Ada");
        assertThat(client.sql(select).param(id).query(CartId.class).single()).isEqualTo(id);
        assertThat(app.bean(JdbcTemplate.class).queryForObject(select, CartId.class, id))
                .isEqualTo(id);
    }

    @Test
    void aParameterThatIsDeclaredAsAJavaObjectStaysOne() {
        JdbcTemplate template = on(Engine.H2).bean(JdbcTemplate.class);
        Object[] id = {Flake.of(7)};

        assertThat(template.queryForObject("select ?", id, new int[] {Types.JAVA_OBJECT}, Object.class))
                .isEqualTo(Flake.of(7));
    }

    @Test
    void aRecordThatLooksLikeATypedIdCanBeARow() {
        JdbcClient client = on(Engine.POSTGRESQL).bean(JdbcClient.class);

        assertThat(client.sql("select 'Ada' as value").query(Name.class).single())
                .isEqualTo(new Name("Ada"));
        assertThat(client.sql("select null as value").query(Name.class).single())
                .isEqualTo(new Name(null));
        assertThat(client.sql("select 1 as id, 'Ada' as value")
                        .query(Name.class)
                        .single())
                .isEqualTo(new Name("Ada"));
        assertThat(client.sql("select 1 as id, 7 as value")
                        .query(InvoiceId.class)
                        .single())
                .isEqualTo(new InvoiceId(7));
    }

    @Test
    void anAggregateWithoutTableHasATypedIdOfALong() {
        RunningShop app = on(Engine.H2);
        Ledger.Basket basket = app.bean(Ledger.Baskets.class).save(new Ledger.Basket(null, 3));

        assertThat(app.database().column("select id from basket"))
                .containsExactly(basket.id().value().toString());
        assertThat(app.bean(Ledger.Baskets.class).findById(basket.id())).contains(basket);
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
