package dev.flakeid.spring;

import dev.flakeid.Flakes;
import dev.flakeid.spring.internal.actuate.Boot3HealthIndicator;
import dev.flakeid.spring.internal.actuate.FlakeMetrics;
import dev.flakeid.spring.internal.actuate.FlakesEndpoint;
import dev.flakeid.spring.internal.actuate.GeneratorReports;
import dev.flakeid.spring.internal.actuate.GeneratorReports.HealthReport;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Adds the health indicator {@code flake}, the endpoint {@code flakes} and the {@code flake.*} meters. */
@AutoConfiguration(after = FlakeAutoConfiguration.class)
@ConditionalOnBean(GeneratorReports.class)
public final class FlakeActuatorAutoConfiguration {
    FlakeActuatorAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
    static final class Boot4Health {
        @Bean
        @ConditionalOnEnabledHealthIndicator("flake")
        @ConditionalOnMissingBean(name = "flakeHealthIndicator")
        HealthIndicator flakeHealthIndicator(GeneratorReports reports) {
            return () -> {
                HealthReport report = reports.health();
                return Health.status(report.status())
                        .withDetails(report.details())
                        .build();
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = Boot3HealthIndicator.INDICATOR)
    static final class Boot3Health {
        @Bean
        @ConditionalOnExpression("${management.health.flake.enabled:${management.health.defaults.enabled:true}}")
        @ConditionalOnMissingBean(name = "flakeHealthIndicator")
        FactoryBean<?> flakeHealthIndicator(ObjectProvider<GeneratorReports> reports) {
            return new Boot3HealthIndicator(reports);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
    static final class Endpoint {
        @Bean
        @ConditionalOnAvailableEndpoint
        @ConditionalOnMissingBean(name = "flakesEndpoint")
        FlakesEndpoint flakesEndpoint(GeneratorReports reports) {
            return new FlakesEndpoint(reports);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.micrometer.core.instrument.binder.MeterBinder")
    static final class Metrics {
        @Bean
        FlakesCustomizer flakeIssuedIdsCounting() {
            return Flakes.Builder::countIssuedIds;
        }

        @Bean
        @ConditionalOnMissingBean(name = "flakeMetrics")
        FlakeMetrics flakeMetrics(Flakes flakes, GeneratorReports reports) {
            return new FlakeMetrics(flakes, reports);
        }
    }
}
