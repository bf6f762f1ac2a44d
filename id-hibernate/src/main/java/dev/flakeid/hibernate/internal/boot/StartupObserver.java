package dev.flakeid.hibernate.internal.boot;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.hibernate.SessionFactoryObserver;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.jspecify.annotations.Nullable;

/** Fits the inspection of the database and the leases in between the steps of a factory's own start-up. */
public final class StartupObserver implements SessionFactoryObserver {
    private static final long serialVersionUID = 1L;

    private final FlakesService service;
    private final transient DatabaseInspection inspection;
    private boolean inspected;

    public StartupObserver(FlakesService service, DatabaseInspection inspection) {
        this.service = service;
        this.inspection = inspection;
        service.factoryOpened();
    }

    /**
     * A schema update changes a column's type without converting its IDs: on MariaDB, 42 becomes the bytes of "42". So
     * the columns that exist are inspected first. Before a validation, that gives the more helpful of two errors.
     */
    public void beforeSchemaAction(SessionFactoryImplementor factory) {
        service.checkSettings(inspection.columns());
        Map<String, Object> settings = factory.getProperties();
        if (mayConnect(settings) && (hasSchemaAction(settings, "update") || hasSchemaAction(settings, "validate"))) {
            inspected = inspection.run(factory) && !hasSchemaAction(settings, "update");
        }
    }

    @Override
    public void sessionFactoryCreated(SessionFactory factory) {
        service.warnOfChangedFormats();
        if (mayConnect(factory.getProperties()) && (inspected || inspection.run((SessionFactoryImplementor) factory))) {
            service.startGenerators();
        } else {
            service.startGeneratorsLater();
        }
    }

    @Override
    public void sessionFactoryClosing(SessionFactory factory) {
        service.factoryClosing();
    }

    private static boolean hasSchemaAction(Map<String, Object> settings, String action) {
        return Stream.of("hibernate.hbm2ddl.auto", "jakarta.persistence.schema-generation.database.action")
                .anyMatch(key -> lowerCase(settings.get(key)).contains(action));
    }

    /** These settings say that there may be no database yet, as in ahead-of-time processing. */
    private static boolean mayConnect(Map<String, Object> settings) {
        return Stream.of("hibernate.boot.allow_jdbc_metadata_access", "hibernate.temp.use_jdbc_metadata_defaults")
                .noneMatch(key -> lowerCase(settings.get(key)).matches("false|disallow"));
    }

    private static String lowerCase(@Nullable Object setting) {
        return String.valueOf(setting).strip().toLowerCase(Locale.ROOT);
    }
}
