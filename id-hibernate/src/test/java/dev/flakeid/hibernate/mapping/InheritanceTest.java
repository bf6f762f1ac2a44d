package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.MappedSuperclass;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InheritanceTest {
    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> Unit.of(
                    Animal.class,
                    Cat.class,
                    Payment.class,
                    Card.class,
                    Cheque.class,
                    Shape.class,
                    Circle.class,
                    Square.class,
                    Account.class)
            .open(database));

    @MappedSuperclass
    abstract static class Base<K> {
        @Id
        @FlakeId
        K id;

        String name;
    }

    @Entity(name = "Animal")
    static class Animal extends Base<Flake> {}

    @Entity(name = "Cat")
    static class Cat extends Animal {}

    @Entity(name = "Payment")
    @Inheritance(strategy = InheritanceType.JOINED)
    static class Payment extends Base<String> {}

    @Entity(name = "Card")
    static class Card extends Payment {}

    @Entity(name = "Cheque")
    static class Cheque extends Payment {}

    @Entity(name = "Shape")
    @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
    abstract static class Shape extends Base<Long> {}

    @Entity(name = "Circle")
    static class Circle extends Shape {
        @FlakeColumn(storage = Storage.TEXT)
        Ulid drawing;
    }

    @Entity(name = "Square")
    static class Square extends Shape {}

    record AccountId(Ulid value) {}

    @Entity(name = "Account")
    static class Account extends Base<AccountId> {}

    @OnEveryDatabase
    void singleTable(Engine engine) {
        assertPolymorphic(UNITS.on(engine), Animal.class, new Animal(), new Cat());
    }

    @OnEveryDatabase
    void joined(Engine engine) {
        assertPolymorphic(UNITS.on(engine), Payment.class, new Card(), new Cheque());
    }

    @OnEveryDatabase
    void tablePerClass(Engine engine) {
        assertPolymorphic(UNITS.on(engine), Shape.class, new Circle(), new Square());
    }

    @OnEveryDatabase
    void aGenericSuperclassTakesATypedId(Engine engine) {
        assertPolymorphic(UNITS.on(engine), Account.class, new Account(), new Account());
    }

    /** The query check does not see a mutation of several tables, so the manual says to try it as a select. */
    @Test
    void anUnsafeDeleteOverSeveralTablesIsRefusedOnlyByTheDatabase() {
        Unit unit = UNITS.on(Engine.POSTGRESQL);
        String rows = "from Payment where (id, name) = (:id, 'a')";
        String id = "9n2ciuz1wdesFnrGJU";

        assertThatThrownBy(() -> unit.run(session -> session.createSelectionQuery(rows, Payment.class)
                        .setParameter("id", id)
                        .getResultList()))
                .hasStackTraceContaining("[UNSAFE_QUERY]");
        assertThatThrownBy(() -> unit.run(session -> session.createMutationQuery("delete " + rows)
                        .setParameter("id", id)
                        .executeUpdate()))
                .hasStackTraceContaining("operator does not exist");
    }

    private static void assertPolymorphic(Unit unit, Class<?> root, Base<?> first, Base<?> second) {
        unit.run(session -> List.of(first, second).forEach(session::persist));
        String entity = root.getSimpleName();

        assertThat(unit.find(root, second.id)).hasSameClassAs(second);
        assertThat(unit.list("select id from " + entity + " order by id")).containsExactly(first.id, second.id);

        // Over several tables, Hibernate passes the keys through a temporary table or a CTE.
        unit.run(session -> session.createMutationQuery("delete from " + entity + " where id = :id and name is null")
                .setParameter("id", first.id)
                .executeUpdate());
        assertThat(unit.list("select id from " + entity)).containsExactly(second.id);
    }
}
