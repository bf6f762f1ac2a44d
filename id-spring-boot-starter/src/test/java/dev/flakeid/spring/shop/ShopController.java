package dev.flakeid.spring.shop;

import dev.flakeid.Flake;
import dev.flakeid.spring.IdString;
import dev.flakeid.spring.ValidId;
import jakarta.validation.Valid;
import java.util.List;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Serves under both MVC and WebFlux. */
@RestController
public class ShopController {
    public record Ids(
            Flake flake,
            CouponId coupon,
            @IdString long customer,
            @IdString List<Long> friends,
            long count) {}

    public record Lookup(@ValidId(format = "ulid") String account) {}

    private final Reviews reviews;

    ShopController(Reviews reviews) {
        this.reviews = reviews;
    }

    @GetMapping("/ids/{flake}/{coupon}")
    public Ids bind(
            @PathVariable Flake flake,
            @PathVariable CouponId coupon,
            @RequestParam @IdString(format = "tsid") long customer,
            @RequestParam @IdString(format = "tsid") List<Long> friends) {
        return new Ids(flake, coupon, customer, friends, friends.size());
    }

    @PostMapping("/ids")
    public Ids echo(@RequestBody Ids ids) {
        return ids;
    }

    @PostMapping("/lookups")
    public String validate(@RequestBody @Valid Lookup lookup) {
        return lookup.account();
    }

    @GetMapping("/reviews/{id}")
    public ResponseEntity<Review> review(@PathVariable String id) {
        return ResponseEntity.of(reviews.findById(id));
    }

    @GetMapping("/purchases/{id}")
    public Purchase purchase(@PathVariable("id") Purchase purchase) {
        return purchase;
    }

    @GetMapping("/coupons/{id}")
    public Coupon coupon(@PathVariable("id") Coupon coupon) {
        return coupon;
    }

    @GetMapping("/failure")
    public String failure() {
        throw new IllegalArgumentException("not about an ID");
    }
}
