/** What the databases with a standard {@code information_schema} share. */
@NullMarked
package dev.flakeid.migrate.internal.standard;

import org.jspecify.annotations.NullMarked;
