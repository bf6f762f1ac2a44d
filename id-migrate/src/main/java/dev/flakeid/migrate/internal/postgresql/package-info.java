/** All that is particular to PostgreSQL, apart from the online mode. */
@NullMarked
package dev.flakeid.migrate.internal.postgresql;

import org.jspecify.annotations.NullMarked;
