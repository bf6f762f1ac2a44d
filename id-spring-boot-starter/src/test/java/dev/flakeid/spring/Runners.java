package dev.flakeid.spring;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.testing.TestDatabase;
import java.util.List;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

/** Contexts with the starter and nothing else of Boot's, which start quickly. */
public final class Runners {
    public static final ApplicationContextRunner STARTER = new ApplicationContextRunner()
            .withConfiguration(
                    AutoConfigurations.of(FlakeAutoConfiguration.class, FlakeActuatorAutoConfiguration.class));

    private Runners() {}

    public static long nextSnowflake(ApplicationContext context) {
        return context.getBean(Flakes.class).generator(Formats.SNOWFLAKE).nextLong();
    }

    public static List<String> leaseOwners(TestDatabase database) {
        return database.column("select owner_token from flake_lease where owner_token is not null");
    }

    /** A bean that needs a worker while the context starts. */
    public static class UsesSnowflakes {
        UsesSnowflakes(Flakes flakes) {
            flakes.generator(Formats.SNOWFLAKE);
        }
    }
}
