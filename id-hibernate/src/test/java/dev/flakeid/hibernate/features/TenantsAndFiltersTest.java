package dev.flakeid.hibernate.features;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static dev.flakeid.hibernate.support.KeyModel.get;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.IdColumn;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.HibernateVersion;
import dev.flakeid.hibernate.support.KeyModel;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hibernate.Session;
import org.hibernate.annotations.Filter;
import org.hibernate.annotations.FilterDef;
import org.hibernate.annotations.ParamDef;
import org.hibernate.annotations.TenantId;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.dialect.Dialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TenantsAndFiltersTest {
    private static final List<KeyModel> MODELS = KeyModel.compile("t", """
            @Entity class Tenant_N { @Id @FlakeId(STORED) KEY id; }
            @Entity class Doc_N { @Id @FlakeId Ulid id; @TenantId @FlakeColumn(STORED) KEY tenant; }
            @Entity class Note_N { @Id @FlakeId Ulid id; @TenantId @FlakeColumn(STORED) KEY tenant; }

            @Entity
            @FilterDef(name = "one_N", parameters = @ParamDef(name = "id", type = KEY.class), defaultCondition = "id = :id")
            @FilterDef(name = "some_N", parameters = @ParamDef(name = "ids", type = KEY.class))
            @Filter(name = "one_N")
            @Filter(name = "some_N", condition = "parent_id in (:ids)")
            class Filtered_N { @Id @FlakeId(STORED) KEY id; @ManyToOne Filtered_N parent; }
            """);

    private static final String ROOT = "root";
    private static final Map<Engine, TestDatabase> DATABASES = new HashMap<>();

    private final AtomicReference<Object> tenant = new AtomicReference<>(ROOT);

    private static TestDatabase on(Engine engine) {
        return DATABASES.computeIfAbsent(engine, Engine::createDatabase);
    }

    @AfterAll
    static void close() {
        DATABASES.values().forEach(TestDatabase::close);
    }

    private Unit.Builder withTenants(Class<?>... entities) {
        return Unit.of(entities)
                .set("flake.worker-id", "1")
                .set("hibernate.multi_tenant.rls_enabled", "false")
                .set("hibernate.tenant_identifier_resolver", new CurrentTenantIdentifierResolver<Object>() {
                    @Override
                    public Object resolveCurrentTenantIdentifier() {
                        return tenant.get();
                    }

                    @Override
                    public boolean validateExistingCurrentSessions() {
                        return false;
                    }

                    @Override
                    public boolean isRoot(Object identifier) {
                        return ROOT.equals(identifier);
                    }
                });
    }

    /** Each model needs a unit of its own, so the servers get only the default storage. */
    @ParameterizedTest
    @EnumSource(KeyKind.class)
    void aTenantSeesItsOwnRowsAndNoOthers(KeyKind kind) throws Throwable {
        IntegrationTable.check("Hibernate: `@TenantId`", kind, () -> {
            for (Engine engine : Engine.values()) {
                List<KeyModel> models = MODELS.stream()
                        .filter(model -> engine == Engine.H2 || model.storage() == Storage.AUTO)
                        .toList();
                KeyModel.forEach(models, kind, model -> separatesTenants(model, on(engine)));
            }
        });
    }

    private void separatesTenants(KeyModel model, TestDatabase database) {
        tenant.set(ROOT);
        try (Unit unit = withTenants(model.type("Tenant"), model.type("Doc"), model.type("Note"))
                .open(database)) {
            Object first = get(unit.persist(model.create("Tenant")), "id");
            Object second = get(unit.persist(model.create("Tenant")), "id");
            tenant.set(first);
            Object foreign = get(unit.persist(model.create("Doc")), "id");
            tenant.set(second);
            Object own = get(unit.persist(model.create("Doc")), "id");
            unit.persist(model.create("Note", "tenant", second));

            assertThat(unit.list(model.hql("select id from Doc_N"))).containsExactly(own);
            assertThat(unit.list(model.hql("select tenant from Note_N"))).containsExactly(second);
            assertThat(unit.find(model.type("Doc"), own)).isNotNull();
            assertThat(unit.find(model.type("Doc"), foreign)).isNull();
            unit.run(session -> assertThat(session.createMutationQuery(model.hql("delete from Doc_N"))
                            .executeUpdate())
                    .isOne());
        }
    }

    record TenantKey(Flake value) {}

    @Entity(name = "Account")
    static class Account {
        @Id
        @FlakeId(storage = Storage.TEXT)
        TenantKey id;
    }

    @Entity(name = "Invoice")
    static class Invoice {
        @Id
        @FlakeId
        Flake id;

        @TenantId
        TenantKey tenant;
    }

    @Test
    void aTenantWithoutAnAnnotationFollowsItsType() {
        try (Unit unit = withTenants(Invoice.class, Account.class).open(on(Engine.H2))) {
            tenant.set(unit.persist(new Account()).id);
            Invoice invoice = unit.persist(new Invoice());

            assertThat(unit.list("select id from Invoice")).containsExactly(invoice.id);
        }
    }

    @Entity(name = "InUuid")
    static class InUuid {
        @Id
        long id;

        @TenantId
        Flake tenant;
    }

    @Entity(name = "InText")
    static class InText {
        @Id
        long id;

        @TenantId
        @FlakeColumn(storage = Storage.TEXT)
        Flake tenant;
    }

    @Test
    void tenantsThatAreStoredInTwoWaysStopTheStartUp() {
        assertFails(
                        ErrorCode.INVALID_MAPPING,
                        () -> withTenants(InUuid.class, InText.class).openWithoutDatabase("H2"))
                .contains("@TenantId", "InText.tenant", "the same @FlakeColumn");
    }

    @Test
    void rowLevelSecurityThatWouldNotMatchIsReported() {
        boolean offered = Stream.of(Dialect.class.getMethods())
                .anyMatch(method -> method.getName().equals("getRowLevelSecurity"));
        try (LogCapture log = LogCapture.of("dev.flakeid")) {
            Unit.of(InUuid.class).openWithoutDatabase("PostgreSQL").close();

            assertThat(log.warnings())
                    .hasSize(offered ? 1 : 0)
                    .allMatch(warning -> warning.contains("hibernate.multi_tenant.rls_enabled=false"));
        }
    }

    @ParameterizedTest
    @EnumSource(KeyKind.class)
    void aFilterTakesTheAttributesOwnType(KeyKind kind) throws Throwable {
        if (kind == KeyKind.TYPED_ID && !HibernateVersion.isAtLeast("7.4")) {
            // Older versions refuse a @ParamDef of a class that they do not know yet.
            return;
        }
        IntegrationTable.check("Hibernate: `@Filter`", kind, () -> {
            Class<?>[] entities = MODELS.stream()
                    .filter(model -> model.kind() == kind)
                    .map(model -> model.type("Filtered"))
                    .toArray(Class<?>[]::new);
            for (Engine engine : Engine.values()) {
                try (Unit unit = Unit.of(entities).open(on(engine))) {
                    KeyModel.forEach(MODELS, kind, model -> filters(model, unit));
                }
            }
        });
    }

    private static void filters(KeyModel model, Unit unit) {
        Object parent = unit.persist(model.create("Filtered"));
        Object child = unit.persist(model.create("Filtered", "parent", parent));
        Object id = get(parent, "id");
        Function<Consumer<Session>, List<Object>> found = enable -> unit.get(session -> {
            enable.accept(session);
            return session.createSelectionQuery(model.hql("select id from Filtered_N"), Object.class)
                    .getResultList();
        });

        assertThat(found.apply(
                        session -> session.enableFilter(model.hql("one_N")).setParameter("id", id)))
                .containsExactly(id);
        assertThat(found.apply(
                        session -> session.enableFilter(model.hql("some_N")).setParameterList("ids", List.of(id))))
                .containsExactly(get(child, "id"));
        if (model.kind() == KeyKind.STRING && model.storage() == Storage.TEXT) {
            Object padded = IdColumn.of(unit.factory(), model.type("Filtered"), "id", String.class)
                    .toColumn((String) id);
            assertThat(found.apply(
                            session -> session.enableFilter(model.hql("one_N")).setParameter("id", padded)))
                    .containsExactly(id);
        }
    }

    @Entity(name = "Searched")
    @FilterDef(name = "search", parameters = @ParamDef(name = "text", type = String.class))
    @Filter(name = "search", condition = "id = :text or title like :text")
    static class Searched {
        @Id
        @FlakeId
        String id;

        String title;
    }

    @Test
    void aParameterWithOtherUsesIsReported() {
        try (LogCapture log = LogCapture.of("dev.flakeid")) {
            Unit.of(Searched.class).openWithoutDatabase("MariaDB").close();

            assertThat(log.warnings())
                    .singleElement()
                    .asString()
                    .contains("'text' of the filter 'search'", "Searched.id");
        }
    }
}
