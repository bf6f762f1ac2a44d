/** Runs a migration with the application stopped, on any database. */
@NullMarked
package dev.flakeid.migrate.internal.offline;

import org.jspecify.annotations.NullMarked;
