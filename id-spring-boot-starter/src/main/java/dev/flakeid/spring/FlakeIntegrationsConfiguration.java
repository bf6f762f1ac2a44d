package dev.flakeid.spring;

import dev.flakeid.Flakes;
import dev.flakeid.spring.internal.graphql.ArgumentPostProcessor;
import dev.flakeid.spring.internal.graphql.CursorPostProcessor;
import dev.flakeid.spring.internal.graphql.TypedIdInstrumentation;
import dev.flakeid.spring.internal.jdbc.DataJdbcPostProcessor;
import dev.flakeid.spring.internal.jdbc.IdGeneratingCallback;
import dev.flakeid.spring.internal.jdbc.JdbcPostProcessor;
import dev.flakeid.spring.internal.links.AssignedKeyPostProcessor;
import dev.flakeid.spring.internal.links.AssociationMemberInterceptor;
import dev.flakeid.spring.internal.links.DataRestConversions;
import dev.flakeid.spring.internal.links.EntityLinksPostProcessor;
import dev.flakeid.spring.internal.links.MalformedIdAdvice;
import dev.flakeid.spring.internal.text.PlainIdTexts;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.converter.ConverterRegistry;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * IDs in properties, links, GraphQL and JDBC. Each part is active where its library is present, and gives way to a bean of
 * the same name.
 */
@Configuration(proxyBeanMethods = false)
final class FlakeIntegrationsConfiguration {
    /** This serves {@code @Value} too. A converter bean would change how Boot binds properties that are not IDs. */
    @Bean
    @ConditionalOnMissingBean(name = "flakePropertyConversion")
    static BeanFactoryPostProcessor flakePropertyConversion() {
        return beans -> {
            if (beans.getConversionService() instanceof ConverterRegistry registry
                    && !registry.equals(ApplicationConversionService.getSharedInstance())) {
                registry.addConverter(new PlainIdTexts(beans));
            }
        };
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.hateoas.server.EntityLinks")
    static final class Hateoas {
        @Bean
        @ConditionalOnMissingBean(name = "flakeEntityLinks")
        static EntityLinksPostProcessor flakeEntityLinks(ApplicationContext context) {
            return new EntityLinksPostProcessor(context);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.data.rest.webmvc.config.RepositoryRestConfigurer")
    static final class DataRest {
        @Bean
        @ConditionalOnMissingBean(name = "flakeRestConversions")
        DataRestConversions flakeRestConversions(BeanFactory beans) {
            return new DataRestConversions(beans);
        }

        @Bean
        @ConditionalOnMissingBean(name = "flakeRestAssignedKeys")
        static AssignedKeyPostProcessor flakeRestAssignedKeys(BeanFactory beans) {
            return new AssignedKeyPostProcessor(beans);
        }

        @Bean
        @ConditionalOnMissingBean(name = "flakeRestAssociations")
        MappedInterceptor flakeRestAssociations(BeanFactory beans) {
            return new MappedInterceptor(null, new AssociationMemberInterceptor(beans));
        }

        /** No advice has an order, so they keep that of their beans: the application's, this one, and Data REST's. */
        @Bean
        @ConditionalOnMissingBean(name = "flakeRestInvalidIdHandler")
        MalformedIdAdvice flakeRestInvalidIdHandler(BeanFactory beans) {
            return new MalformedIdAdvice(beans);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.graphql.execution.GraphQlSource")
    static final class GraphQl {
        @Bean
        @ConditionalOnMissingBean(name = "flakeGraphQlArguments")
        static ArgumentPostProcessor flakeGraphQlArguments(BeanFactory beans) {
            return new ArgumentPostProcessor(beans);
        }

        @Bean
        @ConditionalOnMissingBean(name = "flakeGraphQlResults")
        TypedIdInstrumentation flakeGraphQlResults(BeanFactory beans) {
            return new TypedIdInstrumentation(beans);
        }

        @Bean
        @ConditionalOnClass(name = "org.springframework.data.domain.ScrollPosition")
        @ConditionalOnMissingBean(name = "flakeGraphQlCursors")
        static CursorPostProcessor flakeGraphQlCursors(ApplicationContext context) {
            return new CursorPostProcessor(context);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.jdbc.core.JdbcTemplate")
    static final class Jdbc {
        @Bean
        @ConditionalOnMissingBean(name = "flakeJdbcConversions")
        static JdbcPostProcessor flakeJdbcConversions(ApplicationContext context) {
            return new JdbcPostProcessor(context);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.data.jdbc.core.mapping.JdbcMappingContext")
    static final class DataJdbc {
        @Bean
        @ConditionalOnMissingBean(name = "flakeDataJdbcConversions")
        static DataJdbcPostProcessor flakeDataJdbcConversions(ApplicationContext context) {
            return new DataJdbcPostProcessor(context);
        }

        @Bean
        @ConditionalOnMissingBean(name = "flakeDataJdbcIds")
        IdGeneratingCallback flakeDataJdbcIds(Flakes flakes, ApplicationContext context) {
            return new IdGeneratingCallback(flakes, context);
        }
    }
}
