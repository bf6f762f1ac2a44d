/** {@code @FlakeId} and its column types. It is open because Hibernate creates some internal classes by name. */
// The starter is built later, and Hibernate has a stable name but no descriptor.
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
open module dev.flakeid.hibernate {
    requires transitive dev.flakeid.jdbc;
    requires transitive jakarta.persistence;
    requires transitive java.naming;
    requires transitive org.hibernate.orm.core;
    requires static org.hibernate.search.engine;
    requires static org.hibernate.search.mapper.orm;
    requires static org.hibernate.search.mapper.pojo;
    requires static org.jspecify;

    exports dev.flakeid.hibernate;
    exports dev.flakeid.hibernate.internal.mapping to
            dev.flakeid.spring;
    exports dev.flakeid.hibernate.internal.boot to
            dev.flakeid.spring;

    provides org.hibernate.boot.model.TypeContributor with
            dev.flakeid.hibernate.FlakeIdIntegration;
    provides org.hibernate.boot.spi.AdditionalMappingContributor with
            dev.flakeid.hibernate.FlakeIdIntegration;
    provides org.hibernate.integrator.spi.Integrator with
            dev.flakeid.hibernate.FlakeIdIntegration;
    provides org.hibernate.service.spi.ServiceContributor with
            dev.flakeid.hibernate.FlakeIdIntegration;
}
