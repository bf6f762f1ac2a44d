package dev.flakeid.hibernate;

import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.internal.adapt.AggregateIds;
import dev.flakeid.hibernate.internal.adapt.FilterParameters;
import dev.flakeid.hibernate.internal.adapt.GeneratedValueKeys;
import dev.flakeid.hibernate.internal.adapt.LostJsonIds;
import dev.flakeid.hibernate.internal.boot.DatabaseInspection;
import dev.flakeid.hibernate.internal.boot.FlakesService;
import dev.flakeid.hibernate.internal.boot.StartupObserver;
import dev.flakeid.hibernate.internal.check.AnnotationCheck;
import dev.flakeid.hibernate.internal.check.FilterCheck;
import dev.flakeid.hibernate.internal.check.IdentityCheck;
import dev.flakeid.hibernate.internal.check.JsonKeyCheck;
import dev.flakeid.hibernate.internal.check.NumericCheck;
import dev.flakeid.hibernate.internal.check.SharedColumnCheck;
import dev.flakeid.hibernate.internal.check.XmlColumnCheck;
import dev.flakeid.hibernate.internal.compat.PendingColumns;
import dev.flakeid.hibernate.internal.mapping.CheckMode;
import dev.flakeid.hibernate.internal.query.QueryTranslation;
import dev.flakeid.hibernate.internal.search.SearchSetUp;
import dev.flakeid.hibernate.internal.type.DefaultTypes;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.ResourceStreamLocator;
import org.hibernate.boot.model.TypeContributions;
import org.hibernate.boot.model.TypeContributor;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.boot.spi.AdditionalMappingContributions;
import org.hibernate.boot.spi.AdditionalMappingContributor;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.boot.spi.InFlightMetadataCollector;
import org.hibernate.boot.spi.MetadataBuildingContext;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.integrator.spi.Integrator;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.RootClass;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.service.spi.ServiceContributor;
import org.hibernate.service.spi.SessionFactoryServiceRegistry;

/** Hooks this library into Hibernate's start-up. Hibernate finds it by itself; applications use only {@link #FLAKES}. */
public final class FlakeIdIntegration
        implements ServiceContributor, TypeContributor, AdditionalMappingContributor, Integrator {
    /**
     * The Hibernate setting whose value is a {@link dev.flakeid.Flakes} to draw from, which its owner closes. Without it,
     * a persistence unit builds its own from its {@code flake.*} settings and its connections.
     */
    public static final String FLAKES = "dev.flakeid.flakes";

    /** For {@link java.util.ServiceLoader}. */
    public FlakeIdIntegration() {}

    @Override
    public void contribute(StandardServiceRegistryBuilder registry) {
        registry.addInitiator(FlakesService.INITIATOR);
        QueryTranslation.install(registry);
        SearchSetUp.install(registry);
    }

    /**
     * Gives each value type its default column.
     *
     * @throws FlakeException if a {@code flake.*} setting or {@link #FLAKES} is invalid
     */
    @Override
    public void contribute(TypeContributions types, ServiceRegistry registry) {
        BoundIdJavaType.register(types);
        for (IdJdbcType type : FlakesService.of(registry).rules().valueTypeDefaults()) {
            DefaultTypes.register(types.getTypeConfiguration(), type);
        }
    }

    @Override
    public String getContributorName() {
        return "flake-id";
    }

    /**
     * Checks the ID attributes and defines their columns.
     *
     * @throws FlakeException {@code INVALID_MAPPING} if Hibernate cannot apply an annotation, a column is mapped in
     *     two ways, or tenants are stored in several
     */
    @Override
    public void contribute(
            AdditionalMappingContributions contributions,
            InFlightMetadataCollector metadata,
            ResourceStreamLocator resources,
            MetadataBuildingContext context) {
        AnnotationCheck.run(metadata);
        AggregateIds.convert(context);
        FilterParameters.retype(metadata);
        for (PersistentClass entity : metadata.getEntityBindings()) {
            SharedColumnCheck.run(entity, metadata);
            generateKeyOnce(entity);
            if (entity instanceof RootClass root) {
                GeneratedValueKeys.adopt(root, metadata.getTypeConfiguration().getServiceRegistry());
            }
        }
        MappedColumn.forEach(metadata, MappedColumn::define);
        // Again at the very end, for the tables that other contributors add, such as those of Envers.
        metadata.addSecondPass(entities -> MappedColumn.forEach(metadata, MappedColumn::define));
    }

    /** Hibernate also sees the parts of an {@code @IdClass} as plain attributes, and would change them at the flush. */
    private static void generateKeyOnce(PersistentClass entity) {
        if (entity.hasIdentifierMapper()) {
            for (Property part : entity.getIdentifierMapper().getProperties()) {
                if (IdJdbcType.of(part.getType()) != null) {
                    part.setValueGeneratorCreator(null);
                }
            }
        }
    }

    /**
     * Prepares the checks of queries and columns, and the leases.
     *
     * @throws FlakeException {@code INVALID_MAPPING} if a filter or an online migration does not fit the mapping,
     *     {@code INVALID_SETTING} if a setting is invalid or does not suit such a migration, or {@code COLUMN_MISMATCH}
     *     or {@code MIGRATION_REQUIRED} if a column cannot hold its IDs
     */
    @Override
    public void integrate(Metadata metadata, BootstrapContext context, SessionFactoryImplementor factory) {
        List<MappedColumn> columns = new ArrayList<>();
        MappedColumn.forEach(metadata, (column, definition) -> columns.add(column));
        FilterCheck.run(metadata, columns);
        DefaultTypes.registerForQueries(context.getTypeConfiguration(), columns, BoundIdJavaType.INSTANCE);
        FlakesService service = FlakesService.of(context.getServiceRegistry());
        NumericCheck.run(columns, CheckMode.of(service.flakes()));
        XmlColumnCheck.run(metadata, factory);
        JsonKeyCheck.run(metadata);
        LostJsonIds.explain(metadata, factory);
        SearchSetUp.start(context.getServiceRegistry(), columns);
        QueryTranslation.start(factory, context.getServiceRegistry(), service.flakes(), columns);
        PendingColumns pending = new PendingColumns(metadata, columns, factory, service.carrierSwitch());
        StartupObserver startup = new StartupObserver(
                service, new DatabaseInspection(service, columns, pending, new IdentityCheck(metadata)));
        factory.addObserver(startup);
        startup.beforeSchemaAction(factory);
    }

    @Override
    public void disintegrate(SessionFactoryImplementor factory, SessionFactoryServiceRegistry registry) {
        // Abstract in Hibernate 6. StartupObserver gives the leases back earlier, as the factory begins to close.
    }
}
