/**
 * Flake ID in a Spring Boot application: an injectable {@link dev.flakeid.Flakes} built from the {@code flake.*}
 * properties, IDs as strings in JSON and URLs, and Actuator support. Each integration is active only where the
 * application has the library that it needs.
 */
@NullMarked
package dev.flakeid.spring;

import org.jspecify.annotations.NullMarked;
