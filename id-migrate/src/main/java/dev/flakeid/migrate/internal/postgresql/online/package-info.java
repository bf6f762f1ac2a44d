/** Migrates a PostgreSQL database through shadow columns while its application runs. */
@NullMarked
package dev.flakeid.migrate.internal.postgresql.online;

import org.jspecify.annotations.NullMarked;
