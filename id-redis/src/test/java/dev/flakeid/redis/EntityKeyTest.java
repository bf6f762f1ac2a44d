package dev.flakeid.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Formats;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.testing.RedisServer;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.Map;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class EntityKeyTest {
    @Entity(name = "Ticket")
    static class Ticket {
        @Id
        @FlakeId(format = "kestrel")
        Long id;
    }

    @RegisterExtension
    final Fixtures fixtures = new Fixtures();

    @Test
    void redisIssuesTheKeyOfAnEntity() {
        RedisServer redis = fixtures.closing(RedisServer.start());
        Map<String, String> settings =
                Fixtures.settings(redis.url(), "formats.kestrel.generator", "redis", "redis.shards", "9");
        Fixtures.matureStore(settings).close();
        Configuration configuration = new Configuration()
                .addAnnotatedClass(Ticket.class)
                .setProperty("hibernate.connection.url", "jdbc:h2:mem:tickets")
                .setProperty("hibernate.hbm2ddl.auto", "create");
        settings.forEach(configuration::setProperty);
        SessionFactory database = fixtures.closing(configuration.buildSessionFactory());

        Ticket ticket = new Ticket();
        database.inTransaction(session -> session.persist(ticket));

        Ticket stored = database.fromSession(session -> session.find(Ticket.class, ticket.id));
        long tick = Long.parseLong(redis.call("HGET", redis.call("KEYS", "flake:ids:*"), "tick"));
        assertThat(Formats.KESTREL.fields(Formats.KESTREL.fromLong(stored.id)))
                .isEqualTo(Map.of("time", tick, "shard", 9L, "sequence", 0L));
    }
}
