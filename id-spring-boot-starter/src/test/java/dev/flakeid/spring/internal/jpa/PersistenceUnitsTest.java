package dev.flakeid.spring.internal.jpa;

import static dev.flakeid.spring.Runners.STARTER;
import static dev.flakeid.spring.Runners.leaseOwners;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flakes;
import dev.flakeid.spring.internal.text.IdTextResolver;
import dev.flakeid.spring.shop.Coupon;
import dev.flakeid.spring.shop.Ticket;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.core.OverridingClassLoader;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.util.ClassUtils;

class PersistenceUnitsTest {
    private static final Map<String, Object> CREATE_TABLES = Map.of("hibernate.hbm2ddl.auto", "update");

    private final TestDatabase first = Engine.H2.createDatabase();
    private final TestDatabase second = Engine.H2.createDatabase();

    @AfterEach
    void dropDatabases() {
        first.close();
        second.close();
    }

    @Test
    void everyUnitDrawsFromTheOneBean() {
        STARTER.withBean(DataSource.class, first::dataSource)
                .withBean("one", LocalContainerEntityManagerFactoryBean.class, () -> unit(first, Ticket.class))
                .withBean("two", LocalContainerEntityManagerFactoryBean.class, () -> unit(second, Ticket.class))
                .withBean("three", Object.class, () -> sessionFactoryBean(second))
                .run(context -> {
                    for (String name : List.of("one", "two", "three")) {
                        persist(context.getBean(name, EntityManagerFactory.class), new Ticket());
                    }

                    assertThat(context.getBean(Flakes.class).status().get(0).issued())
                            .isEqualTo(3);
                    assertThat(leaseOwners(first)).hasSize(1);
                    assertThat(second.column("show tables")).containsExactly("TICKET");
                });
    }

    @Test
    void aSettingAmongHibernatesPropertiesIsRefusedRatherThanIgnored() {
        LocalContainerEntityManagerFactoryBean unit = unit(first, Ticket.class);
        unit.getJpaPropertyMap().put("flake.worker-id", "7");

        STARTER.withBean(LocalContainerEntityManagerFactoryBean.class, () -> unit)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll("[INVALID_SETTING]", "Set it as the Spring property flake.worker-id"));
    }

    /** DevTools closes the context and starts another, with the application's classes in a new class loader. */
    @Test
    void aRestartWithReloadedClassesTakesItsFixedWorkerAgainAtOnce() {
        for (int start = 0; start < 2; start++) {
            ClassLoader reloading = new OverridingClassLoader(getClass().getClassLoader()) {
                @Override
                protected boolean isEligibleForOverriding(String name) {
                    return name.startsWith(Coupon.class.getName());
                }
            };
            Class<?> coupon = ClassUtils.resolveClassName(Coupon.class.getName(), reloading);
            assertThat(coupon).isNotSameAs(Coupon.class);

            STARTER.withClassLoader(reloading)
                    .withPropertyValues("flake.worker-id=7", "flake.lease.store=jdbc", "flake.lease.acquire-timeout=0")
                    .withBean(DataSource.class, first::dataSource)
                    .withBean(LocalContainerEntityManagerFactoryBean.class, () -> unit(first, coupon))
                    .run(context -> {
                        persist(context.getBean(EntityManagerFactory.class), BeanUtils.instantiateClass(coupon));
                        assertThat(context.getBean(IdTextResolver.class)
                                        .ofType(coupon.getField("id").getType()))
                                .isNotNull();
                    });
        }

        assertThat(first.column("select id from coupon")).hasSize(2);
        assertThat(leaseOwners(first)).isEmpty();
    }

    private static LocalContainerEntityManagerFactoryBean unit(TestDatabase database, Class<?> entity) {
        LocalContainerEntityManagerFactoryBean unit = new LocalContainerEntityManagerFactoryBean();
        unit.setDataSource(database.dataSource());
        unit.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
        unit.setManagedTypes(PersistenceManagedTypes.of(entity.getName()));
        unit.setJpaPropertyMap(CREATE_TABLES);
        return unit;
    }

    private static Object sessionFactoryBean(TestDatabase database) {
        String current = "org.springframework.orm.jpa.hibernate.LocalSessionFactoryBean";
        String name = ClassUtils.isPresent(current, null)
                ? current
                : "org.springframework.orm.hibernate5.LocalSessionFactoryBean";
        Object bean = BeanUtils.instantiateClass(ClassUtils.resolveClassName(name, null));
        PropertyAccessorFactory.forBeanPropertyAccess(bean)
                .setPropertyValues(Map.of("dataSource", database.dataSource(), "annotatedClasses", Ticket.class));
        return bean;
    }

    private static void persist(EntityManagerFactory unit, Object entity) {
        unit.unwrap(SessionFactory.class).inTransaction(session -> session.persist(entity));
    }
}
