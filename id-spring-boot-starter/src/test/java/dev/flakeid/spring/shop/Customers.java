package dev.flakeid.spring.shop;

import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.JpaRepository;

public interface Customers extends JpaRepository<Customer, Long> {
    Window<Customer> findFirst2ByNameOrderById(String name, ScrollPosition position);
}
