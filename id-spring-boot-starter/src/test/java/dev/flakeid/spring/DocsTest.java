package dev.flakeid.spring;

import static dev.flakeid.spring.Runners.leaseOwners;
import static dev.flakeid.spring.Runners.nextSnowflake;
import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.flakeid.spring.docs.Examples;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.ManualPage;
import dev.flakeid.testing.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;

class DocsTest {
    @Test
    void theJavaOfThePageIsInTheExamples() {
        assertThat(ManualPage.of("docs/guides/spring.md").javaMissingFrom(Examples.class))
                .isEmpty();
    }

    @Test
    void theExamplesRun() {
        TestDatabase database = Engine.H2.createDatabase();
        try (TestDatabase leases = Engine.H2.createDatabase();
                RunningShop app = new RunningShop(
                        database,
                        RunningShop.builder(Examples.class, database)
                                .web(WebApplicationType.SERVLET)
                                .run(
                                        "--app.lease-pool.jdbc-url=" + leases.url(),
                                        "--app.lease-pool.username=" + leases.user(),
                                        "--app.lease-pool.password=" + leases.password(),
                                        "--app.lease-pool.maximum-pool-size=1"))) {
            String first = JsonPath.read(app.post("/posts", "").body(), "$[0]");
            nextSnowflake(app.context());

            assertThat(JsonPath.<List<String>>read(app.post("/posts", "").body(), "$"))
                    .hasSize(2)
                    .endsWith(first);
            assertThat(app.get("/posts/" + first + "/title").body()).isEqualTo("News");
            assertThat(app.get("/posts/" + first).body()).isEqualTo("""
                    {"id":"%s","author":{"id":"1","followerIds":["2"],"postCount":3}}""".formatted(first));
            assertThat(app.get("/orders/0AWE5HZP3SKTK").body()).matches("\\[\"0AWE5HZP3SKTK\",\"\\w{26}\"]");
            assertThat(leaseOwners(leases)).hasSize(1);
            assertThat(database.column("show tables")).containsExactly("POST");
        }
    }
}
