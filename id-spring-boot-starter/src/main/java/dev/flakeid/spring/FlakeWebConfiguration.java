package dev.flakeid.spring;

import dev.flakeid.Flakes;
import dev.flakeid.InvalidIdException;
import dev.flakeid.spi.Settings;
import dev.flakeid.spring.internal.boot.EnvironmentSettings;
import dev.flakeid.spring.internal.jpa.ManagedTypes;
import dev.flakeid.spring.internal.jpa.MappedIds;
import dev.flakeid.spring.internal.text.IdModelConverter;
import dev.flakeid.spring.internal.text.IdParameters;
import dev.flakeid.spring.internal.text.IdTextResolver;
import dev.flakeid.spring.internal.text.IdWebConverter;
import dev.flakeid.spring.internal.text.KotlinIdConverter;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import reactor.core.publisher.Mono;

/**
 * IDs as text: in JSON, in URLs and in the OpenAPI description. It is in this package because it calls the Jackson
 * modules' hidden constructors, and because its class names are bean names.
 */
@Configuration(proxyBeanMethods = false)
final class FlakeWebConfiguration {
    private static final int DEEPEST_CAUSE = 20;

    @Bean
    IdTextResolver flakeIdTexts(ApplicationContext context) {
        return new IdTextResolver(
                SingletonSupplier.of(() -> context.getBean(Flakes.class))::obtain,
                SingletonSupplier.of(() -> MappedIds.recordsIn(managedTypes(context)))::obtain,
                Settings.of(EnvironmentSettings.read(context.getEnvironment())));
    }

    @Bean
    @ConditionalOnMissingBean(name = "flakeIdConverter")
    IdWebConverter flakeIdConverter(IdTextResolver texts) {
        return new IdWebConverter(texts);
    }

    @Bean
    @ConditionalOnClass(name = "kotlin.Metadata")
    @ConditionalOnMissingBean(name = "flakeKotlinIdConverter")
    KotlinIdConverter flakeKotlinIdConverter(IdTextResolver texts) {
        return new KotlinIdConverter(texts);
    }

    private static List<Class<?>> managedTypes(ApplicationContext context) {
        boolean hasJpa = ClassUtils.isPresent("jakarta.persistence.Entity", context.getClassLoader());
        return hasJpa ? ManagedTypes.of(context) : List.of();
    }

    /** An ID in a {@code String} passes binding as it is, and is found to be malformed only when it is looked up. */
    private static @Nullable InvalidIdException invalidIdIn(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            if (cause instanceof InvalidIdException invalid) {
                return invalid;
            }
        }
        return null;
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "tools.jackson.databind.JacksonModule")
    static final class Jackson {
        @Bean
        @ConditionalOnMissingBean
        FlakeJacksonModule flakeJacksonModule(IdTextResolver texts) {
            return new FlakeJacksonModule(texts);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "com.fasterxml.jackson.databind.Module")
    static final class Jackson2 {
        @Bean
        @ConditionalOnMissingBean
        FlakeJackson2Module flakeJackson2Module(IdTextResolver texts) {
            return new FlakeJackson2Module(texts);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {"io.swagger.v3.core.converter.ModelConverter", "com.fasterxml.jackson.databind.JavaType"})
    static final class OpenApi {
        @Bean
        @ConditionalOnMissingBean(name = "flakeIdModelConverter")
        IdModelConverter flakeIdModelConverter(IdTextResolver texts) {
            return new IdModelConverter(texts);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springdoc.core.customizers.GlobalOpenApiCustomizer")
    static final class Springdoc {
        @Bean
        @ConditionalOnMissingBean(name = "flakeIdParameters")
        IdParameters flakeIdParameters(IdTextResolver texts, ApplicationContext context) {
            return new IdParameters(texts, () -> managedTypes(context));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.web.servlet.HandlerExceptionResolver")
    static final class Mvc {
        /** It has no order, so it comes after the application's own exception handlers. */
        @Bean
        @ConditionalOnMissingBean(name = "flakeInvalidIdHandler")
        HandlerExceptionResolver flakeInvalidIdHandler() {
            return (request, response, handler, failure) -> {
                InvalidIdException invalid = invalidIdIn(failure);
                if (invalid == null || response.isCommitted()) {
                    return null;
                }
                try {
                    response.sendError(HttpServletResponse.SC_BAD_REQUEST, invalid.getMessage());
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                return new ModelAndView();
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static final class WebFlux {
        /** Just ahead of Boot's handler, which writes the response. */
        @Bean
        @Order(-2)
        @ConditionalOnMissingBean(name = "flakeInvalidIdHandler")
        WebExceptionHandler flakeInvalidIdHandler() {
            return (exchange, failure) -> {
                InvalidIdException invalid = failure instanceof ResponseStatusException ? null : invalidIdIn(failure);
                return Mono.error(
                        invalid == null
                                ? failure
                                : new ResponseStatusException(HttpStatus.BAD_REQUEST, invalid.getMessage(), failure));
            };
        }
    }
}
