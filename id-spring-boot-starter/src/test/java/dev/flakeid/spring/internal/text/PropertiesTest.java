package dev.flakeid.spring.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.InvalidIdException;
import dev.flakeid.Snowflake;
import dev.flakeid.Tsid;
import dev.flakeid.spring.FlakeAutoConfiguration;
import dev.flakeid.spring.IdString;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.convert.Delimiter;

class PropertiesTest {
    private static final Flake FLAKE = Flake.parse("9n2ciuz1wdesFnrGJU");
    private static final long BIG = 1419436607522869257L;

    record PostId(Flake value) {}

    record UserId(long value) {}

    public record Prefixed(long value) {
        public static Prefixed valueOf(String text) {
            return new Prefixed(Long.parseLong(text.substring("p_".length())));
        }
    }

    @ConfigurationProperties("app")
    record Ids(
            Flake flake,
            Snowflake snowflake,
            Long number,
            @IdString(format = "tsid") Long tsid,
            String text,
            UUID uuid,
            List<PostId> posts,
            UserId user,
            UserId nested,
            Prefixed prefixed,
            @Delimiter(";") List<String> words) {}

    @ImportAutoConfiguration(FlakeAutoConfiguration.class)
    @EnableConfigurationProperties(Ids.class)
    static class Application {}

    private static Ids bind(Map<String, Object> properties) {
        try (var context = new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.NONE)
                .properties(properties)
                .run()) {
            return context.getBean(Ids.class);
        }
    }

    /** The numbers are as YAML reads them. */
    @ParameterizedTest
    @EnumSource
    void idsBind(KeyKind kind) throws Throwable {
        IntegrationTable.check("`@ConfigurationProperties`", kind, () -> {
            switch (kind) {
                case VALUE_TYPE ->
                    assertThat(bind(Map.of("app.flake", FLAKE.toString(), "app.snowflake", BIG)))
                            .extracting(Ids::flake, Ids::snowflake)
                            .containsExactly(FLAKE, Snowflake.of(BIG));
                case LONG ->
                    assertThat(bind(Map.of(
                                    "app.number",
                                    "" + BIG,
                                    "app.tsid",
                                    Tsid.of(BIG).toString())))
                            .extracting(Ids::number, Ids::tsid)
                            .containsOnly(BIG);
                case STRING ->
                    assertThat(bind(Map.of("app.text", FLAKE.toString())).text())
                            .isEqualTo(FLAKE.toString());
                case UUID ->
                    assertThat(bind(Map.of("app.uuid", FLAKE.toUuid().toString()))
                                    .uuid())
                            .isEqualTo(FLAKE.toUuid());
                case TYPED_ID ->
                    assertThat(bind(Map.of("app.posts", FLAKE + ", 42", "app.user", 7)))
                            .extracting(Ids::posts, Ids::user)
                            .containsExactly(List.of(new PostId(FLAKE), new PostId(Flake.of(42))), new UserId(7));
            }
        });
    }

    @Test
    void whatBindsWithoutTheStarterBindsTheSame() {
        assertThat(bind(Map.of("app.nested.value", "1", "app.prefixed", "p_2", "app.words", "a,b;c")))
                .extracting(Ids::nested, Ids::prefixed, Ids::words)
                .containsExactly(new UserId(1), new Prefixed(2), List.of("a,b", "c"));
    }

    @Test
    void malformedTextStopsTheStart() {
        assertThatThrownBy(() -> bind(Map.of("app.user", "no-id")))
                .hasRootCauseInstanceOf(InvalidIdException.class)
                .hasStackTraceContaining("app.user");
    }
}
