package dev.flakeid.spring;

import static dev.flakeid.spring.Runners.STARTER;
import static dev.flakeid.spring.Runners.nextSnowflake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.Ksuid;
import dev.flakeid.Snowflake;
import dev.flakeid.spring.internal.actuate.FlakeMetrics;
import dev.flakeid.spring.internal.text.IdWebConverter;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.ValidatorFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;

class AutoConfigurationTest {
    record Checked(
            @ValidId String flake,
            @ValidId(format = "snowflake") Long number,
            @ValidId(format = "uuid7") UUID uuid,
            List<@ValidId(format = "ulid") String> ulids) {}

    record Declared(@ValidId(format = "order") String id) {}

    record OrderId(@IdString(format = "order") Ksuid value) {}

    private static final ApplicationContextRunner WITH_ORDERS =
            STARTER.withPropertyValues("flake.formats.order.base=ksuid", "flake.formats.order.prefix=ord_");

    @Test
    void propertiesAndThenCustomizersConfigureTheBean() {
        STARTER.withPropertyValues("flake.worker-id=7")
                .run(context -> assertThat(workerOf(nextSnowflake(context))).isEqualTo(7L));
        STARTER.withPropertyValues("flake.worker-id=7")
                .withBean(FlakesCustomizer.class, () -> builder -> builder.set("flake.worker-id", "8"))
                .run(context -> assertThat(workerOf(nextSnowflake(context))).isEqualTo(8L));
    }

    @Test
    void beansBackOff() {
        Flakes own = Flakes.configure(Map.of());
        FlakeJackson2Module module = new FlakeJackson2Module();

        STARTER.withBean("own", Flakes.class, () -> own)
                .withBean("module", FlakeJackson2Module.class, () -> module)
                .withBean("flakeIdConverter", String.class)
                .withBean("flakeHealthIndicator", String.class)
                .withBean("flakeMetrics", String.class)
                .run(context -> {
                    assertThat(context).getBean(Flakes.class).isSameAs(own);
                    assertThat(context).getBean(FlakeJackson2Module.class).isSameAs(module);
                    assertThat(context).doesNotHaveBean(IdWebConverter.class).doesNotHaveBean(FlakeMetrics.class);
                });
    }

    @Test
    void repeatableIdsRepeatAndLeaveTheTimeHintAlone(@TempDir Path directory) {
        Path hint = directory.resolve("hint");
        List<List<Object>> runs = new ArrayList<>();
        for (int run = 0; run < 2; run++) {
            STARTER.withUserConfiguration(RepeatableIds.class)
                    .withPropertyValues("flake.time-hint=" + hint)
                    .run(context -> runs.add(Formats.all().stream()
                            .<Object>flatMap(
                                    format -> context.getBean(Flakes.class).generator(format).next(300).stream())
                            .toList()));
        }

        assertThat(runs.get(0)).hasSize(300 * Formats.all().size()).isEqualTo(runs.get(1));
        assertThat(hint).doesNotExist();
    }

    @Test
    void aDeclaredFormatsTextConvertsBothWays() {
        WITH_ORDERS.run(context -> {
            DefaultConversionService conversions = new DefaultConversionService();
            conversions.addConverter(context.getBean(IdWebConverter.class));
            String text = "ord_0ujtsYcgvSTl8PAuAdqWYSMnLOv";

            OrderId id = conversions.convert(text, OrderId.class);

            assertThat(id.value()).hasToString("0ujtsYcgvSTl8PAuAdqWYSMnLOv");
            assertThat(conversions.convert(id, String.class)).isEqualTo(text);
            assertThat(conversions.convert("", Flake.class)).isNull();
        });
    }

    @Test
    void theConstraintChecksTextLongsAndUuids() {
        UUID version7 = UUID.fromString("017f22e2-79b0-7cc3-98c4-dc0c0c07398f");
        UUID version4 = UUID.fromString("919108f7-52d1-4320-9bac-f847db4148a8");
        try (ValidatorFactory factory = Validation.buildDefaultValidatorFactory()) {
            Validator validator = factory.getValidator();

            assertThat(validator.validate(new Checked("42", 1L, version7, List.of("01ARZ3NDEKTSV4RRFFQ69G5FAV"))))
                    .isEmpty();
            assertThat(validator.validate(new Checked(null, null, null, null))).isEmpty();
            assertThat(validator.validate(new Checked("4 2", -1L, version4, List.of("42"))))
                    .map(ConstraintViolation::getMessage)
                    .containsExactlyInAnyOrder(
                            "must be a valid flake ID",
                            "must be a valid snowflake ID",
                            "must be a valid uuid7 ID",
                            "must be a valid ulid ID");
            assertThatThrownBy(() -> validator.validate(new Declared("x"))).hasStackTraceContaining("[UNKNOWN_FORMAT]");
        }
    }

    @Test
    void springsValidatorKnowsDeclaredFormats() {
        WITH_ORDERS.withBean(LocalValidatorFactoryBean.class).run(context -> {
            Validator validator = context.getBean(Validator.class);

            assertThat(validator.validate(new Declared("ord_0ujtsYcgvSTl8PAuAdqWYSMnLOv")))
                    .isEmpty();
            assertThat(validator.validate(new Declared("0ujtsYcgvSTl8PAuAdqWYSMnLOv")))
                    .hasSize(1);
        });
    }

    private static Object workerOf(long id) {
        return Formats.SNOWFLAKE.fields(Snowflake.of(id)).get("worker");
    }
}
