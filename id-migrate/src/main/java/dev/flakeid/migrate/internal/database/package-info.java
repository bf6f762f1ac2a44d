/** A connection to a database, and what each kind of database must be able to read and run. */
@NullMarked
package dev.flakeid.migrate.internal.database;

import org.jspecify.annotations.NullMarked;
