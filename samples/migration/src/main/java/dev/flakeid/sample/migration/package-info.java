/** An application before, during and after the migration of its keys. */
@NullMarked
package dev.flakeid.sample.migration;

import org.jspecify.annotations.NullMarked;
