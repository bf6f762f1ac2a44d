package dev.flakeid.spring;

import dev.flakeid.Flakes;
import dev.flakeid.spring.internal.actuate.GeneratorReports;
import dev.flakeid.spring.internal.boot.EnvironmentSettings;
import dev.flakeid.spring.internal.boot.FlakeRuntimeHints;
import dev.flakeid.spring.internal.boot.FlakesLifecycle;
import dev.flakeid.spring.internal.boot.LeaseDataSources;
import dev.flakeid.spring.internal.jpa.PersistenceUnitPostProcessor;
import dev.flakeid.spring.internal.jpa.TypedIdAotProcessor;
import dev.flakeid.spring.internal.jpa.ValueClassKeys;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Builds the {@link Flakes} bean from the {@code flake.*} properties, hands it to Hibernate, and makes IDs strings in JSON
 * and URLs. An application's own {@code Flakes} bean takes its place.
 *
 * @see FlakesCustomizer
 * @see FlakeDataSource
 */
@AutoConfiguration(
        beforeName = {
            "org.springframework.boot.autoconfigure.data.rest.RepositoryRestMvcAutoConfiguration",
            "org.springframework.boot.data.rest.autoconfigure.DataRestAutoConfiguration"
        })
@Import({FlakeWebConfiguration.class, FlakeIntegrationsConfiguration.class})
@ImportRuntimeHints(FlakeRuntimeHints.class)
public final class FlakeAutoConfiguration {
    private static final boolean SPRING_JDBC = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.DelegatingDataSource", FlakeAutoConfiguration.class.getClassLoader());

    FlakeAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    Flakes flakes(
            Environment environment,
            @FlakeDataSource ObjectProvider<DataSource> leaseDataSource,
            ObjectProvider<DataSource> applicationDataSource,
            ObjectProvider<FlakesCustomizer> customizers) {
        Flakes.Builder builder = Flakes.builder().settings(EnvironmentSettings.read(environment));
        DataSource own = leaseDataSource.getIfAvailable();
        DataSource chosen = own != null ? own : applicationDataSource.getIfUnique();
        DataSource dataSource = SPRING_JDBC ? LeaseDataSources.independent(chosen) : chosen;
        if (dataSource != null) {
            builder.dataSource(dataSource);
        }
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        return builder.build();
    }

    @Bean
    @ConditionalOnMissingBean(name = "flakesLifecycle")
    FlakesLifecycle flakesLifecycle(Flakes flakes, ConfigurableApplicationContext context) {
        return new FlakesLifecycle(flakes, context);
    }

    @Bean
    GeneratorReports flakeGeneratorReports(Flakes flakes) {
        return new GeneratorReports(flakes);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {"org.hibernate.SessionFactory", "org.springframework.orm.jpa.AbstractEntityManagerFactoryBean"})
    static final class Hibernate {
        @Bean
        static PersistenceUnitPostProcessor flakePersistenceUnitPostProcessor(ConfigurableListableBeanFactory beans) {
            return new PersistenceUnitPostProcessor(beans);
        }

        @Bean
        static TypedIdAotProcessor flakeTypedIdAotProcessor() {
            return new TypedIdAotProcessor();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {"kotlin.Metadata", "org.springframework.data.jpa.repository.support.JpaRepositoryFactoryBean"})
    static final class Kotlin {
        @Bean
        static ValueClassKeys flakeValueClassKeys() {
            return new ValueClassKeys();
        }
    }
}
