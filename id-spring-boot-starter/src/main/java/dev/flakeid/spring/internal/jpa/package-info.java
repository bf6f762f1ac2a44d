/** Hands the {@code Flakes} bean to the persistence units, and finds the IDs that their entities map. */
@NullMarked
package dev.flakeid.spring.internal.jpa;

import org.jspecify.annotations.NullMarked;
