package dev.flakeid.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.FlakeIdIntegration;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.jooq.Converter;
import org.jooq.DSLContext;
import org.jooq.DataType;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Hibernate and jOOQ each find the row that the other wrote. */
class JooqTest {
    record PostId(Flake value) {}

    @Entity(name = "by_value")
    static class ByValue {
        @Id
        @FlakeId
        Flake id;
    }

    @Entity(name = "by_long")
    static class ByLong {
        @Id
        @FlakeId
        Long id;
    }

    @Entity(name = "by_string")
    static class ByString {
        @Id
        @FlakeId
        String id;
    }

    @Entity(name = "by_uuid")
    static class ByUuid {
        @Id
        @FlakeId
        UUID id;
    }

    @Entity(name = "by_typed_id")
    static class ByTypedId {
        @Id
        @FlakeId
        PostId id;
    }

    private record Key<T>(Object entity, DataType<T> type, T fresh) {}

    private static DataType<Flake> flakeType(Engine engine) {
        if (engine == Engine.POSTGRESQL) {
            Converter<UUID, Flake> uuids = Converter.ofNullable(UUID.class, Flake.class, Flake::from, Flake::toUuid);
            DataType<Flake> flake = SQLDataType.UUID.asConvertedDataType(uuids);
            return flake;
        }
        Converter<byte[], Flake> bytes = Converter.ofNullable(byte[].class, Flake.class, Flake::from, Flake::toBytes);
        return SQLDataType.BINARY(16).asConvertedDataType(bytes);
    }

    private static Key<?> key(KeyKind kind, Engine engine, Flakes flakes) {
        DataType<Flake> flake = flakeType(engine);
        DataType<PostId> postId =
                flake.asConvertedDataType(Converter.ofNullable(Flake.class, PostId.class, PostId::new, PostId::value));
        DataType<String> text = flake.asConvertedDataType(
                Converter.ofNullable(Flake.class, String.class, Flake::toString, Flake::parse));
        DataType<UUID> uuid =
                flake.asConvertedDataType(Converter.ofNullable(Flake.class, UUID.class, Flake::toUuid, Flake::from));
        Flake id = flakes.generator(Formats.FLAKE).next();
        return switch (kind) {
            case VALUE_TYPE -> new Key<>(new ByValue(), flake, id);
            case LONG ->
                new Key<>(
                        new ByLong(),
                        SQLDataType.BIGINT,
                        flakes.generator(Formats.SNOWFLAKE).nextLong());
            case STRING -> new Key<>(new ByString(), text, id.toString());
            case UUID ->
                new Key<>(
                        new ByUuid(),
                        engine == Engine.POSTGRESQL ? SQLDataType.UUID : uuid,
                        flakes.generator(Formats.UUID7).next());
            case TYPED_ID -> new Key<>(new ByTypedId(), postId, new PostId(id));
        };
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRESQL", "MARIADB"})
    void sharesRowsWithHibernate(Engine engine) throws Throwable {
        try (TestDatabase database = engine.createDatabase();
                Flakes flakes = Flakes.configure(Map.of("flake.worker-id", "7"));
                SessionFactory factory = factory(database, flakes)) {
            DSLContext jooq = DSL.using(
                    database.dataSource(), engine == Engine.POSTGRESQL ? SQLDialect.POSTGRES : SQLDialect.MARIADB);
            for (KeyKind kind : KeyKind.values()) {
                IntegrationTable.check("jOOQ", kind, () -> exchange(key(kind, engine, flakes), factory, jooq));
            }
        }
    }

    private static <T> void exchange(Key<T> key, SessionFactory factory, DSLContext jooq) {
        Class<?> entity = key.entity().getClass();
        Table<?> table = DSL.table(DSL.name(entity.getAnnotation(Entity.class).name()));
        Field<T> id = DSL.field(DSL.name("id"), key.type());
        factory.inTransaction(session -> session.persist(key.entity()));
        T persisted = key.type().getType().cast(factory.getPersistenceUnitUtil().getIdentifier(key.entity()));

        jooq.insertInto(table).set(id, key.fresh()).execute();

        assertThat(jooq.select(id).from(table).where(id.eq(persisted)).fetch(id))
                .isEqualTo(List.of(persisted));
        assertThat(jooq.select(id)
                        .from(table)
                        .where(id.eq(DSL.inline(persisted, id)))
                        .fetch(id))
                .isEqualTo(List.of(persisted));
        Object found = factory.fromTransaction(session -> session.find(entity, key.fresh()));
        assertThat(found).as(entity.getSimpleName()).isNotNull();
    }

    private static SessionFactory factory(TestDatabase database, Flakes flakes) {
        Configuration unit = new Configuration().setProperty("hibernate.hbm2ddl.auto", "create-only");
        List.of(ByValue.class, ByLong.class, ByString.class, ByUuid.class, ByTypedId.class)
                .forEach(unit::addAnnotatedClass);
        unit.getProperties().put("hibernate.connection.datasource", database.dataSource());
        unit.getProperties().put(FlakeIdIntegration.FLAKES, flakes);
        return unit.buildSessionFactory();
    }
}
