/** A small blog on Hibernate alone, configured from {@code persistence.xml}. */
@NullMarked
package dev.flakeid.sample.plain;

import org.jspecify.annotations.NullMarked;
