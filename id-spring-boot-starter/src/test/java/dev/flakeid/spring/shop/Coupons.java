package dev.flakeid.spring.shop;

import java.util.List;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

public interface Coupons extends JpaRepository<Coupon, CouponId> {
    List<Coupon> findByLabelAndIdGreaterThan(String label, CouponId id);

    Window<Coupon> findFirst2ByLabelOrderById(String label, ScrollPosition position);

    @Query("select c.id from Coupon c where c.label = :label order by c.id")
    List<CouponId> findIds(String label);

    @Query(value = "select label from coupon where id = :id", nativeQuery = true)
    String findLabelNatively(CouponId id);
}
