package dev.flakeid.hibernate.internal.compat;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.type.CarrierType;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import dev.flakeid.hibernate.internal.vendor.PostgresqlDriver;
import dev.flakeid.jdbc.PendingMigration;
import java.lang.reflect.Field;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.hibernate.boot.spi.MetadataImplementor;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.mapping.Column;
import org.jspecify.annotations.Nullable;

/** The columns of a persistence unit that an online migration may change at any moment. */
public final class PendingColumns {
    private final Metadata metadata;
    private final List<MappedColumn> columns;
    private final SessionFactoryImplementor factory;
    private final CarrierSwitch carrierSwitch;
    private volatile @Nullable Set<MappedColumn> pending;

    public PendingColumns(
            Metadata metadata,
            List<MappedColumn> columns,
            SessionFactoryImplementor factory,
            CarrierSwitch carrierSwitch) {
        this.metadata = metadata;
        this.columns = columns;
        this.factory = factory;
        this.carrierSwitch = carrierSwitch;
        if (columns.stream()
                .anyMatch(c -> c.mapping().compat() && c.type().vendor().migratesOnline())) {
            carrierSwitch.await(this);
        } else {
            pending = Set.of();
        }
    }

    public boolean contains(MappedColumn column) {
        Set<MappedColumn> known = pending;
        return known != null && known.contains(column);
    }

    /** Once is enough, as a migration is prepared before the mapping that needs it is deployed. */
    public void readOnce(Connection connection) throws SQLException {
        if (pending != null) {
            return;
        }
        SqlStringGenerationContext sql = factory.getSqlStringGenerationContext();
        Map<MappedColumn, PendingMigration> found = new LinkedHashMap<>();
        List<CatalogColumn> carried = new ArrayList<>();
        String carrier = null;
        for (MappedColumn column : columns) {
            CatalogColumn name = CatalogColumn.of(connection, column.table(), column.name(), sql);
            PendingMigration migration = name.readPending(connection).orElse(null);
            if (migration != null) {
                found.put(column, migration);
            }
            if (migration instanceof PendingMigration.ToUuid toUuid) {
                carrier = toUuid.carrier().typeName();
                carried.add(name);
            }
        }
        if (!found.isEmpty()) {
            new OnlineMappingCheck(metadata, found).run(connection, sql);
            PostgresqlDriver driver =
                    checkConnection(connection, found.keySet().iterator().next());
            if (carrier != null) {
                DriverObjectJdbcType.register(
                        ((MetadataImplementor) metadata).getTypeConfiguration().getBasicTypeRegistry(),
                        driver.typedClass());
                carrierSwitch.turnOn(new CarrierType(carrier, driver), carried);
            }
        }
        pending = found.keySet();
    }

    /**
     * Makes Hibernate's schema validation and update accept each column on both sides of the swap. They pass a column
     * whose type has the expected name, or is an integer no narrower than the expected code.
     */
    public void acceptEitherType() {
        if (columns.stream().noneMatch(this::contains)) {
            return;
        }
        MappedColumn.forEach(metadata, (column, definition) -> {
            if (contains(column)) {
                overwrite(definition, "sqlTypeName", column.mapping().storage() == Storage.UUID ? "uuid" : "bigint");
                overwrite(definition, "sqlTypeCode", Types.SMALLINT);
            }
        });
    }

    /** The setters refuse a second value, and the first is set before we may ask the database. */
    private static void overwrite(Column definition, String name, Object value) {
        try {
            Field field = Column.class.getDeclaredField(name);
            field.setAccessible(true);
            field.set(definition, value);
        } catch (ReflectiveOperationException e) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "This version of Hibernate cannot follow an online migration. Migrate offline",
                    e);
        }
    }

    private PostgresqlDriver checkConnection(Connection connection, MappedColumn column) throws SQLException {
        if (factory.getSessionFactoryOptions().isMultiTenancyEnabled()) {
            throw unsuitable(column, "a unit with a connection for each tenant cannot follow it. Migrate offline");
        }
        PostgresqlDriver driver = PostgresqlDriver.behind(connection)
                .orElseThrow(() -> unsuitable(
                        column, "the connection does not unwrap to org.postgresql.PGConnection. Migrate offline"));
        if (!driver.survivesTypeChange(connection)) {
            throw unsuitable(
                    column,
                    "its swap would fail transactions with \"cached plan must not change result type\"."
                            + " Add prepareThreshold=0 to the JDBC URL until `flake migrate finish` is done");
        }
        return driver;
    }

    private static FlakeException unsuitable(MappedColumn column, String reason) {
        return new FlakeException(
                ErrorCode.INVALID_SETTING, "An online migration of " + column + " is pending, and " + reason);
    }
}
