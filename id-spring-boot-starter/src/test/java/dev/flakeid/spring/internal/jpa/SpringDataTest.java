package dev.flakeid.spring.internal.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Flake;
import dev.flakeid.IdValue;
import dev.flakeid.spring.RunningShop;
import dev.flakeid.spring.shop.Coupon;
import dev.flakeid.spring.shop.CouponId;
import dev.flakeid.spring.shop.Coupons;
import dev.flakeid.spring.shop.Customer;
import dev.flakeid.spring.shop.Customers;
import dev.flakeid.spring.shop.Labelled;
import dev.flakeid.spring.shop.Labelled.Imported;
import dev.flakeid.spring.shop.Labelled.ImportedVersioned;
import dev.flakeid.spring.shop.Labelled.Plain;
import dev.flakeid.spring.shop.Labelled.PlainVersioned;
import dev.flakeid.spring.shop.Purchase;
import dev.flakeid.spring.shop.Purchases;
import dev.flakeid.spring.shop.Review;
import dev.flakeid.spring.shop.Reviews;
import dev.flakeid.spring.shop.Ticket;
import dev.flakeid.spring.shop.Voucher;
import dev.flakeid.testing.Engine;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.Session;
import org.hibernate.SessionEventListener;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactory;
import org.springframework.data.jpa.repository.support.SimpleJpaRepository;
import org.springframework.data.mapping.model.PreferredConstructorDiscoverer;
import org.springframework.data.repository.Repository;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.support.TransactionTemplate;

class SpringDataTest {
    private static final Map<Engine, RunningShop> SHOPS = new EnumMap<>(Engine.class);
    private static final List<Supplier<Labelled>> ALL_KINDS =
            List.of(Plain::new, PlainVersioned::new, Imported::new, ImportedVersioned::new);

    private RunningShop shop;
    private EntityManager entityManager;
    private Purchases purchases;

    @AfterAll
    static void closeShops() {
        SHOPS.values().forEach(RunningShop::close);
    }

    @ParameterizedTest
    @EnumSource
    void saveInsertsANewRowAndUpdatesAnExistingOne(Engine engine) {
        use(engine);
        for (Supplier<Labelled> kind : ALL_KINDS) {
            Labelled entity = kind.get();
            assertThat(save(entity)).isSameAs(entity);
            assertThat(entity.id().isInteger()).isFalse();

            entity.label = "updated";
            assertThat(save(entity).id()).isEqualTo(entity.id());
            assertThat(entityManager.find(entity.getClass(), entity.id()).label).isEqualTo("updated");
        }
    }

    @ParameterizedTest
    @EnumSource
    void saveDoesNotBringBackADeletedRow(Engine engine) {
        use(engine);
        for (Labelled entity : List.of(new Plain(), new PlainVersioned(), new ImportedVersioned())) {
            saveAndDelete(entity);
            long rows = repositoryOf(entity).count();

            assertThatThrownBy(() -> save(entity)).isInstanceOf(OptimisticLockException.class);
            assertThat(repositoryOf(entity).count()).isEqualTo(rows);
        }
    }

    @ParameterizedTest
    @EnumSource
    void withAllowAssignedAndNoVersionSaveBringsBackADeletedRow(Engine engine) {
        use(engine);
        Imported entity = new Imported();
        saveAndDelete(entity);

        assertThat(save(entity).id()).isEqualTo(entity.id());
        assertThat(entityManager.find(Imported.class, entity.id())).isNotNull();
    }

    @ParameterizedTest
    @EnumSource
    void saveKeepsAnAssignedIdOnlyWhereThatIsAllowed(Engine engine) {
        use(engine);
        Flake assigned = Flake.parse("9n2ciuz1wdesFnrGJU");
        for (Supplier<Labelled> kind : ALL_KINDS) {
            Labelled entity = kind.get();
            entity.assign(assigned);
            if (entity instanceof Labelled.Assignable) {
                assertThat(save(entity).id()).isEqualTo(assigned);
                assertThat(entityManager.find(entity.getClass(), assigned)).isNotNull();
            } else {
                long rows = repositoryOf(entity).count();
                assertThatThrownBy(() -> save(entity)).isInstanceOf(PersistenceException.class);
                assertThat(repositoryOf(entity).count()).isEqualTo(rows);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPrimitiveKeyOfZeroIsNew(Engine engine) {
        use(engine);
        Ticket ticket = new Ticket();

        assertThat(save(ticket)).isSameAs(ticket);
        assertThat(ticket.id).isGreaterThan(1L << 53);
        assertThat(save(ticket).id).isEqualTo(ticket.id);
    }

    @ParameterizedTest
    @EnumSource
    void saveAllOfAThousandSendsTenBatchesAndNothingElse(Engine engine) {
        use(engine);
        List<Supplier<?>> kinds = new ArrayList<>(ALL_KINDS);
        kinds.add(() -> new Customer("bulk"));
        for (Supplier<?> kind : kinds) {
            List<Object> entities = Stream.<Object>generate(kind).limit(1000).toList();
            JpaRepository<Object, Object> repository = repositoryOf(entities.get(0));
            long before = repository.count();
            JdbcCalls calls = new JdbcCalls();

            inTransaction(() -> {
                entityManager.unwrap(Session.class).addEventListeners(calls);
                return repository.saveAll(entities);
            });

            assertThat(calls.statements).isZero();
            assertThat(calls.batches).isEqualTo(10);
            assertThat(repository.count()).isEqualTo(before + 1000);
        }
    }

    @ParameterizedTest
    @EnumSource
    void derivedQueriesTakeIds(Engine engine) {
        use(engine);
        Customer customer = newCustomer("derived");
        List<Flake> ids = buyFive(customer);

        assertThat(idsOf(purchases.findByIdBetweenOrderById(ids.get(1), ids.get(3))))
                .isEqualTo(ids.subList(1, 4));
        assertThat(idsOf(purchases.findByIdInOrderByIdDesc(ids.subList(0, 2)))).containsExactly(ids.get(1), ids.get(0));
        assertThat(idsOf(purchases.findByCustomerIdOrderById(customer.getId()))).isEqualTo(ids);
        assertThat(idsOf(purchases.findAllById(ids))).containsExactlyInAnyOrderElementsOf(ids);

        purchases.deleteAllByIdInBatch(ids.subList(0, 2));
        assertThat(ids).filteredOn(purchases::existsById).isEqualTo(ids.subList(2, 5));
    }

    @ParameterizedTest
    @EnumSource
    void projectionsReturnIds(Engine engine) {
        use(engine);
        Customer customer = newCustomer("projected");
        List<Flake> ids = buyFive(customer);

        assertThat(purchases
                        .findProjectedById(ids.get(2), Purchases.Summary.class)
                        .getId())
                .isEqualTo(ids.get(2));
        assertThat(purchases.findProjectedById(ids.get(2), Purchases.Line.class))
                .isEqualTo(new Purchases.Line(ids.get(2), "item 2"));
        assertThat(purchases.findIds(customer)).isEqualTo(ids);
    }

    @ParameterizedTest
    @EnumSource
    void nativeQueriesTakeIds(Engine engine) {
        use(engine);
        List<Flake> ids = buyFive(newCustomer("native"));

        assertThat(idsOf(purchases.findNatively(ids.subList(1, 3)))).isEqualTo(ids.subList(1, 3));
    }

    @ParameterizedTest
    @EnumSource
    void nativeQueriesReturnIds(Engine engine) {
        use(engine);
        Customer customer = newCustomer("native");
        List<Flake> ids = buyFive(customer);

        assertThat(purchases.findIdsNatively(customer.getId())).isEqualTo(ids);
    }

    @ParameterizedTest
    @EnumSource
    void aNativeProjectionGetsTheColumnsValueAndMustConvertIt(Engine engine) {
        use(engine);
        Flake id = buyFive(newCustomer("native")).get(0);

        assertThatThrownBy(() -> purchases.findSummaryNatively(id).getId()).hasMessageContaining("Cannot project");
        assertThatThrownBy(() -> purchases.findLineNatively(id)).hasMessageContaining("instantiate query result type");
        assertThat(purchases.findConvertedNatively(id).getId()).isEqualTo(id);
    }

    @ParameterizedTest
    @EnumSource
    void typedIdsWorkInEveryKindOfQuery(Engine engine) {
        use(engine);
        Coupons coupons = shop.bean(Coupons.class);
        List<CouponId> ids = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            Coupon coupon = new Coupon();
            coupon.label = "typed";
            ids.add(coupons.save(coupon).id);
        }

        assertThat(coupons.findById(ids.get(0))).isPresent();
        assertThat(coupons.findLabelNatively(ids.get(0))).isEqualTo("typed");
        assertThat(coupons.findIds("typed")).isEqualTo(ids);
        assertThat(scroll(position -> coupons.findFirst2ByLabelOrderById("typed", position)))
                .map(coupon -> coupon.id)
                .isEqualTo(ids);
        assertThat(coupons.findByLabelAndIdGreaterThan("typed", ids.get(3)))
                .map(coupon -> coupon.id)
                .containsExactly(ids.get(4));
    }

    @ParameterizedTest
    @EnumSource
    void keysetScrollingVisitsEachRowOnceInOrder(Engine engine) {
        use(engine);
        Customer customer = newCustomer("scrolled");
        List<Flake> newestFirst = new ArrayList<>(buyFive(customer));
        Collections.reverse(newestFirst);
        List<Long> customerIds = List.of(
                customer.getId(),
                newCustomer("scrolled").getId(),
                newCustomer("scrolled").getId());

        assertThat(idsOf(scroll(position -> purchases.findFirst2ByCustomerOrderByIdDesc(customer, position))))
                .isEqualTo(newestFirst);
        assertThat(scroll(position -> shop.bean(Customers.class).findFirst2ByNameOrderById("scrolled", position)))
                .map(Customer::getId)
                .isEqualTo(customerIds);
    }

    @ParameterizedTest
    @EnumSource
    void oldIntegersScrollInNumericOrderBeforeFlakes(Engine engine) {
        use(engine);
        Reviews reviews = shop.bean(Reviews.class);
        List<String> ids = new ArrayList<>();
        for (String id : new String[] {"9", "42", "100", null, null}) {
            Review review = new Review();
            review.id = id;
            review.label = "compat";
            ids.add(reviews.save(review).id);
        }

        assertThat(scroll(position -> reviews.findFirst2ByLabelOrderById("compat", position)))
                .map(review -> review.id)
                .startsWith("9", "42", "100")
                .isEqualTo(ids);
        assertThat(reviews.findByIdIn(List.of("42", ids.get(4)))).hasSize(2);
    }

    /** Spring Data would rewrite a query that returns such a class to a call of that constructor. */
    @Test
    void noValueTypeLooksLikeADto() {
        assertThat(IdValue.class.getPermittedSubclasses())
                .allSatisfy(type -> assertThat(PreferredConstructorDiscoverer.discover(type))
                        .isNull());
    }

    @Test
    void aQueryForATypedIdWithoutACopyingConstructorFails() {
        use(Engine.H2);

        assertThatThrownBy(() -> new JpaRepositoryFactory(entityManager)
                        .getRepository(Vouchers.class)
                        .findIds())
                .hasStackTraceContaining("Missing constructor");
    }

    interface Vouchers extends Repository<Voucher, Voucher.Code> {
        @Query("select v.id from Voucher v")
        List<Voucher.Code> findIds();
    }

    private void use(Engine engine) {
        shop = SHOPS.computeIfAbsent(engine, key -> RunningShop.start(key, WebApplicationType.NONE));
        entityManager = SharedEntityManagerCreator.createSharedEntityManager(shop.bean(EntityManagerFactory.class));
        purchases = shop.bean(Purchases.class);
    }

    @SuppressWarnings("unchecked")
    private <T> JpaRepository<T, Object> repositoryOf(T entity) {
        return new SimpleJpaRepository<>((Class<T>) entity.getClass(), entityManager);
    }

    private <T> T save(T entity) {
        return inTransaction(() -> repositoryOf(entity).save(entity));
    }

    private void saveAndDelete(Labelled entity) {
        save(entity);
        shop.bean(TransactionTemplate.class)
                .executeWithoutResult(status -> repositoryOf(entity).deleteById(entity.id()));
    }

    private <T> T inTransaction(Supplier<T> work) {
        return shop.bean(TransactionTemplate.class).execute(status -> work.get());
    }

    private Customer newCustomer(String name) {
        return shop.bean(Customers.class).save(new Customer(name));
    }

    private List<Flake> buyFive(Customer customer) {
        return idsOf(purchases.saveAll(IntStream.range(0, 5)
                .mapToObj(i -> new Purchase("item " + i, customer))
                .toList()));
    }

    private static List<Flake> idsOf(List<Purchase> found) {
        return found.stream().map(purchase -> purchase.id).toList();
    }

    private static <T> List<T> scroll(Function<ScrollPosition, Window<T>> query) {
        Window<T> window = query.apply(ScrollPosition.keyset());
        List<T> rows = new ArrayList<>(window.getContent());
        while (window.hasNext() && rows.size() < 100) {
            window = query.apply(window.positionAt(window.size() - 1));
            rows.addAll(window.getContent());
        }
        return rows;
    }

    /** Every SELECT, and every insert outside a batch, counts as a statement. */
    private static final class JdbcCalls implements SessionEventListener {
        private static final long serialVersionUID = 1L;

        int statements;
        int batches;

        @Override
        public void jdbcExecuteStatementStart() {
            statements++;
        }

        @Override
        public void jdbcExecuteBatchStart() {
            batches++;
        }
    }
}
