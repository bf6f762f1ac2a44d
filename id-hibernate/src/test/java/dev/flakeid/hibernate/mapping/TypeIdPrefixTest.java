package dev.flakeid.hibernate.mapping;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.TypeId;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.extension.RegisterExtension;

class TypeIdPrefixTest {
    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> Unit.of(Customer.class)
            .set("flake.formats.customer.base", "typeid")
            .set("flake.formats.customer.prefix", "cus")
            .open(database));

    @Entity(name = "Customer")
    static class Customer {
        @Id
        @FlakeId(format = "customer")
        TypeId id;

        @FlakeId(format = "customer", storage = Storage.TEXT)
        String alias;

        @FlakeColumn
        TypeId bare;
    }

    @OnEveryDatabase
    void thePrefixComesBackFromTheFormat(Engine engine) {
        Unit unit = UNITS.on(engine);
        Customer customer = unit.persist(new Customer());

        assertThat(unit.list("select id from Customer where alias = ?1", customer.alias))
                .containsExactly(customer.id);
        assertThat(customer.id.prefix()).isEqualTo("cus");
        assertThat(customer.alias).matches("cus_\\w{26}");
    }

    @OnEveryDatabase
    void anotherPrefixNeitherFindsTheRowNorIsDropped(Engine engine) {
        Unit unit = UNITS.on(engine);
        TypeId other = TypeId.of("order", unit.persist(new Customer()).id.toUuid());
        Customer holder = new Customer();
        holder.bare = other;

        assertFails(ErrorCode.INVALID_PREFIX, () -> unit.find(Customer.class, other));
        assertFails(ErrorCode.INVALID_PREFIX, () -> unit.persist(holder));
    }
}
