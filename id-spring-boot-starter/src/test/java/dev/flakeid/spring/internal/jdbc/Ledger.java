package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.Flake;
import dev.flakeid.Tsid;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.spring.RunningShop;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.annotation.Id;
import org.springframework.data.jdbc.core.mapping.AggregateReference;
import org.springframework.data.jdbc.repository.config.EnableJdbcRepositories;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.jdbc.core.simple.JdbcClient;

/** An application of Spring Data JDBC, with an aggregate for each kind of key. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableJdbcRepositories(
        considerNestedRepositories = true,
        // Beside Spring Data JPA, an aggregate without @Table gets a repository only through a filter.
        includeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = ListCrudRepository.class))
class Ledger {
    record InvoiceId(long value) {}

    record Code(Ulid value) {}

    @Table
    record Payment(@Id @FlakeId Flake id, int amount) {}

    @Table
    static class ByLong {
        @Id
        @FlakeId
        long id;

        int amount;
    }

    @Table
    record ByString(@Id @FlakeId String id, int amount) {}

    @Table
    record ByUuid(@Id @FlakeId UUID id, int amount) {}

    @Table
    record Invoice(
            @Id @FlakeId InvoiceId id,
            @FlakeId(storage = Storage.TEXT) Code code,
            AggregateReference<Payment, Flake> payer,
            List<Line> items) {}

    record Line(@Id @FlakeId Flake id, int amount) {}

    /** It stores one type in two ways. */
    @Table
    record Mixed(
            @Id @FlakeId Tsid id,
            @FlakeColumn(storage = Storage.TEXT) Tsid other) {}

    record BasketId(Long value) {}

    /** It has no {@code @Table}, so only its repository leads to it. */
    record Basket(@Id @FlakeId BasketId id, int amount) {}

    interface Baskets extends ListCrudRepository<Basket, BasketId> {}

    interface Payments extends ListCrudRepository<Payment, Flake> {}

    interface ByLongs extends ListCrudRepository<ByLong, Long> {}

    interface ByStrings extends ListCrudRepository<ByString, String> {}

    interface ByUuids extends ListCrudRepository<ByUuid, UUID> {}

    interface Invoices extends ListCrudRepository<Invoice, InvoiceId> {
        List<Invoice> findByCodeIn(Collection<Code> codes);

        @Query("select code from invoice where id = :id")
        Code codeOf(InvoiceId id);
    }

    record PostId(Flake value) {
        @Override
        public String toString() {
            return value.toString();
        }
    }

    Payment find(JdbcClient jdbc, Flake id) {
        return jdbc.sql("select * from payment where id = ?")
                .param(id)
                .query(Payment.class)
                .single();
    }

    static RunningShop start(Engine engine) {
        TestDatabase database = engine.createDatabase();
        String wide = hasUuid(engine) ? "uuid" : "binary(16)";
        database.execute(
                "create table payment (id %s primary key, amount int)".formatted(wide),
                "create table basket (id bigint primary key, amount int)",
                "create table note (id int primary key, body varchar(60))",
                "create table by_long (id bigint primary key, amount int)",
                "create table by_string (id varchar(22) primary key, amount int)",
                "create table by_uuid (id %s primary key, amount int)".formatted(wide),
                "create table invoice (id bigint primary key, code char(26), payer %s)".formatted(wide),
                "create table line (id %s primary key, amount int, invoice bigint, invoice_key int)".formatted(wide));
        return new RunningShop(
                database,
                RunningShop.builder(Ledger.class, database)
                        .run(
                                "--spring.data.jdbc.repositories.enabled=true",
                                "--spring.data.jpa.repositories.enabled=false",
                                "--spring.autoconfigure.exclude=org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration,"
                                        + "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration"));
    }

    static boolean hasUuid(Engine engine) {
        return engine == Engine.H2 || engine == Engine.POSTGRESQL;
    }
}
