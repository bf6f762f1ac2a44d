package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.Version;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hibernate.SessionEventListener;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LifeCycleTest {
    private static final AtomicLong ASSIGNED = new AtomicLong(1000);

    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> Unit.of(
                    Plain.class,
                    Versioned.class,
                    Assignable.class,
                    VersionedAssignable.class,
                    Primitive.class,
                    PrimitiveAssignable.class)
            .set("hibernate.jdbc.batch_size", 100)
            .set("hibernate.order_updates", true)
            .open(database));

    @MappedSuperclass
    abstract static class Named {
        String name = "new";

        abstract Object id();

        abstract void assign(long id);
    }

    @MappedSuperclass
    abstract static class Generated extends Named {
        @Id
        @FlakeId
        Flake id;

        @Override
        Object id() {
            return id;
        }

        @Override
        void assign(long value) {
            id = Flake.of(value);
        }
    }

    @MappedSuperclass
    abstract static class GeneratedOrAssigned extends Named {
        @Id
        @FlakeId(allowAssigned = true)
        String id;

        @Override
        Object id() {
            return id;
        }

        @Override
        void assign(long value) {
            id = String.valueOf(value);
        }
    }

    @Entity(name = "Plain")
    static class Plain extends Generated {}

    @Entity(name = "Versioned")
    static class Versioned extends Generated {
        @Version
        Integer version;
    }

    @Entity(name = "Assignable")
    static class Assignable extends GeneratedOrAssigned {}

    @Entity(name = "VersionedAssignable")
    static class VersionedAssignable extends GeneratedOrAssigned {
        @Version
        Integer version;
    }

    @Entity(name = "Primitive")
    static class Primitive extends Named {
        @Id
        @FlakeId
        long id;

        @Override
        Object id() {
            return id;
        }

        @Override
        void assign(long value) {
            id = value;
        }
    }

    @Entity(name = "PrimitiveAssignable")
    static class PrimitiveAssignable extends Named {
        @Id
        @FlakeId(allowAssigned = true)
        long id;

        @Override
        Object id() {
            return id;
        }

        @Override
        void assign(long value) {
            id = value;
        }
    }

    enum Kind {
        PLAIN(Plain::new),
        VERSIONED(Versioned::new),
        PRIMITIVE(Primitive::new),
        ASSIGNABLE(Assignable::new),
        VERSIONED_ASSIGNABLE(VersionedAssignable::new),
        PRIMITIVE_ASSIGNABLE(PrimitiveAssignable::new);

        @SuppressWarnings("ImmutableEnumChecker") // A constructor reference has no state.
        private final Supplier<Named> constructor;

        Kind(Supplier<Named> constructor) {
            this.constructor = constructor;
        }

        Named create() {
            return constructor.get();
        }

        Named assigned() {
            Named entity = create();
            entity.assign(ASSIGNED.incrementAndGet());
            return entity;
        }

        boolean allowsAssigned() {
            return name().endsWith("ASSIGNABLE");
        }
    }

    static Stream<Arguments> kinds() {
        return Arrays.stream(Engine.values())
                .flatMap(engine -> Arrays.stream(Kind.values()).map(kind -> Arguments.of(engine, kind)));
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void persistAndMergeOfANewEntityOnlyInsert(Engine engine, Kind kind) {
        Unit unit = UNITS.on(engine);
        Named persisted = kind.create();

        assertThat(unit.sqlOf(session -> session.persist(persisted)))
                .singleElement()
                .asString()
                .startsWith("insert");
        Named merged = unit.get(session -> session.merge(kind.create()));

        assertThat(merged.id()).isNotEqualTo(persisted.id());
        assertThat(unit.find(merged.getClass(), merged.id())).isNotNull();
        assertThat(unit.find(merged.getClass(), persisted.id())).isNotNull();
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void mergeOfAnExistingRowUpdatesIt(Engine engine, Kind kind) {
        Unit unit = UNITS.on(engine);
        Named detached = unit.persist(kind.create());
        detached.name = "changed";

        assertThat(unit.get(session -> session.merge(detached)).id()).isEqualTo(detached.id());
        assertThat(unit.find(detached.getClass(), detached.id()).name).isEqualTo("changed");
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void mergeOfADeletedRowBringsItBackOnlyWithAllowAssignedAndNoVersion(Engine engine, Kind kind) {
        Unit unit = UNITS.on(engine);
        Named deleted = unit.persist(kind.create());
        unit.run(session -> session.remove(session.find(deleted.getClass(), deleted.id())));

        if (kind == Kind.ASSIGNABLE || kind == Kind.PRIMITIVE_ASSIGNABLE) {
            unit.run(session -> session.merge(deleted));
            assertThat(unit.find(deleted.getClass(), deleted.id())).isNotNull();
        } else {
            assertThatThrownBy(() -> unit.run(session -> session.merge(deleted)))
                    .isInstanceOf(OptimisticLockException.class);
            assertThat(unit.find(deleted.getClass(), deleted.id())).isNull();
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void anAssignedIdIsKeptIfAllowedAndOtherwiseRefused(Engine engine, Kind kind) {
        Unit unit = UNITS.on(engine);
        Named persisted = kind.assigned();
        Named merged = kind.assigned();
        List<Object> ids = List.of(persisted.id(), merged.id());

        if (kind.allowsAssigned()) {
            unit.persist(persisted);
            unit.run(session -> session.merge(merged));
            assertThat(ids)
                    .allSatisfy(
                            id -> assertThat(unit.find(merged.getClass(), id)).isNotNull());
        } else {
            assertThatThrownBy(() -> unit.persist(persisted)).hasMessageMatching("(?i).*detached entity.*");
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void statelessSession(Engine engine, Kind kind) {
        Unit unit = UNITS.on(engine);
        Named entity = kind.create();
        Named assigned = kind.assigned();
        Object assignedId = assigned.id();
        unit.factory().inStatelessTransaction(session -> {
            session.insert(entity);
            session.insert(assigned);
        });
        assertThat(assigned.id().equals(assignedId)).isEqualTo(kind.allowsAssigned());

        entity.name = "changed";
        unit.factory().inStatelessTransaction(session -> session.update(entity));
        unit.factory().inStatelessTransaction(session -> {
            Named found = session.get(entity.getClass(), entity.id());
            assertThat(found.name).isEqualTo("changed");
            session.delete(found);
        });
        assertThat(unit.find(entity.getClass(), entity.id())).isNull();
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void aThousandNewEntitiesSendNoSelectAndTenBatches(Engine engine, Kind kind) {
        AtomicInteger batches = new AtomicInteger();
        List<Named> entities = Stream.generate(kind::create).limit(1000).toList();

        List<String> sql = UNITS.on(engine).sqlOf(session -> {
            session.addEventListeners(new SessionEventListener() {
                @Override
                public void jdbcExecuteBatchEnd() {
                    batches.incrementAndGet();
                }
            });
            entities.forEach(session::persist);
        });

        assertThat(sql).isNotEmpty().allMatch(statement -> statement.startsWith("insert"));
        assertThat(batches).hasValue(10);
        assertThat(entities).extracting(Named::id).doesNotHaveDuplicates();
    }

    @OnEveryDatabase
    void twoSpellingsOfAStringKeyAreOneEntity(Engine engine) {
        Unit unit = UNITS.on(engine);
        Assignable entity = new Assignable();
        entity.id = "00009n2ciuz1wdesFnrGJU";

        assertThat(unit.persist(entity).id).isEqualTo("9n2ciuz1wdesFnrGJU");
        unit.run(session -> assertThat(session.find(Assignable.class, "9n2ciuz1wdesFnrGJU"))
                .isSameAs(session.find(Assignable.class, "00009n2ciuz1wdesFnrGJU")));
    }
}
