package dev.flakeid.spring;

import dev.flakeid.Flakes;

/**
 * A bean that adjusts the auto-configured {@link Flakes}, for what properties cannot say: a format declared in Java, a
 * clock, or a worker number from the application's own source. Customizers run in their {@code @Order}.
 */
@FunctionalInterface
public interface FlakesCustomizer {
    /** Adjusts a builder that already has the {@code flake.*} properties and the data source. */
    void customize(Flakes.Builder builder);
}
