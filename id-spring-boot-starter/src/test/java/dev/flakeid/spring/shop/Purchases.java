package dev.flakeid.spring.shop;

import dev.flakeid.Flake;
import java.util.Collection;
import java.util.List;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

public interface Purchases extends JpaRepository<Purchase, Flake> {
    interface Summary {
        Flake getId();

        String getItem();
    }

    interface ConvertedSummary {
        @Value("#{T(dev.flakeid.Flake).from(target.id)}")
        Flake getId();
    }

    record Line(Flake id, String item) {}

    List<Purchase> findByIdBetweenOrderById(Flake from, Flake to);

    List<Purchase> findByIdInOrderByIdDesc(Collection<Flake> ids);

    List<Purchase> findByCustomerIdOrderById(Long customerId);

    <T> T findProjectedById(Flake id, Class<T> type);

    Window<Purchase> findFirst2ByCustomerOrderByIdDesc(Customer customer, ScrollPosition position);

    @Query("select p.id from Purchase p where p.customer = :customer order by p.id")
    List<Flake> findIds(Customer customer);

    @Query(value = "select * from purchase where id in (:ids) order by id", nativeQuery = true)
    List<Purchase> findNatively(Collection<Flake> ids);

    @Query(value = "select id, item from purchase where id = :id", nativeQuery = true)
    Summary findSummaryNatively(Flake id);

    @Query(value = "select id, item from purchase where id = :id", nativeQuery = true)
    ConvertedSummary findConvertedNatively(Flake id);

    @Query(value = "select id, item from purchase where id = :id", nativeQuery = true)
    Line findLineNatively(Flake id);

    @Query(value = "select id from purchase where customer_id = :customerId order by id", nativeQuery = true)
    List<Flake> findIdsNatively(Long customerId);
}
