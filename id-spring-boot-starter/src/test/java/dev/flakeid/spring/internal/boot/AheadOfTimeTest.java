package dev.flakeid.spring.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.hibernate.FlakeIdIntegration;
import dev.flakeid.hibernate.FlakeIdType;
import dev.flakeid.spring.shop.CouponId;
import dev.flakeid.spring.shop.Shop;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.aot.AbstractAotProcessor.Settings;
import org.springframework.context.aot.ContextAotProcessor;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ClassUtils;

class AheadOfTimeTest {
    @Test
    void processingNeedsNoDatabaseAndWritesTheReachabilityMetadata(@TempDir Path output) throws IOException {
        Settings settings = Settings.builder()
                .sourceOutput(output.resolve("sources"))
                .resourceOutput(output.resolve("resources"))
                .classOutput(output.resolve("classes"))
                .groupId("test")
                .artifactId("shop")
                .build();

        new ContextAotProcessor(Shop.class, settings) {
            @Override
            protected GenericApplicationContext prepareApplicationContext(Class<?> application) {
                AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
                TestPropertyValues.of("spring.datasource.url=jdbc:h2:mem:absent;IFEXISTS=TRUE")
                        .applyTo(context);
                context.register(application);
                return context;
            }
        }.process();

        assertThat(output.resolve("sources/dev/flakeid/spring/FlakeAutoConfiguration__BeanDefinitions.java"))
                .exists();
        Path hints = output.resolve("resources/META-INF/native-image/test/shop");
        Path unified = hints.resolve("reachability-metadata.json");
        assertThat(Files.exists(unified) ? unified : hints.resolve("reflect-config.json"))
                .content(StandardCharsets.UTF_8)
                .contains(
                        FlakeIdIntegration.class.getName(),
                        FlakeIdType.class.getName(),
                        CouponId.class.getName() + "[]");
    }

    @Test
    void everyTypeThatIsHintedByNameExists() {
        RuntimeHints hints = new RuntimeHints();
        new FlakeRuntimeHints().registerHints(hints, getClass().getClassLoader());

        assertThat(hints.reflection().typeHints())
                .isNotEmpty()
                .allMatch(hint -> ClassUtils.isPresent(hint.getType().getCanonicalName(), null));
    }
}
