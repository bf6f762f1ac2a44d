/**
 * Fits the {@code Flakes} bean into an application: its settings and data source, its start and stop, the report of a
 * failed start, and the hints for a native image.
 */
@NullMarked
package dev.flakeid.spring.internal.boot;

import org.jspecify.annotations.NullMarked;
