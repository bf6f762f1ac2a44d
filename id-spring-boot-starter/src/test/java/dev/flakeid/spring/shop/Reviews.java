package dev.flakeid.spring.shop;

import java.util.Collection;
import java.util.List;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.JpaRepository;

public interface Reviews extends JpaRepository<Review, String> {
    Window<Review> findFirst2ByLabelOrderById(String label, ScrollPosition position);

    List<Review> findByIdIn(Collection<String> ids);
}
