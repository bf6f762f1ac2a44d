package dev.flakeid.migrate;

import static dev.flakeid.migrate.Fixture.all;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.Engine;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OnlineMigratorTest {
    @ParameterizedTest
    @EnumSource(Route.class)
    void anOrdinaryOwnerGoesThereAndBackAndThereAgain(Route route) {
        try (Fixture shop = Shop.on(Engine.POSTGRESQL)) {
            shop.execute(
                    "CREATE TABLE note (id serial PRIMARY KEY, item_id int REFERENCES item); INSERT INTO note (item_id) VALUES (1)");
            OnlineMigrator migrator = shop.migrator().online().withGrace(Duration.ZERO);
            migrator.prepare(all(route).build());
            assertThat(migrator.resume().orElseThrow().problems()).isEmpty();
            migrator.rollback();
            assertThat(migrator.resume().orElseThrow().problems()).isEmpty();
            migrator.enable();
            migrator.finish();
            assertThat(shop.migrator().verify().problems()).isEmpty();
        }
    }
}
