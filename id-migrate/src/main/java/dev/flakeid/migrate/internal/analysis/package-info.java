/** Finds the columns that a request converts, and what would make that unsafe. */
@NullMarked
package dev.flakeid.migrate.internal.analysis;

import org.jspecify.annotations.NullMarked;
