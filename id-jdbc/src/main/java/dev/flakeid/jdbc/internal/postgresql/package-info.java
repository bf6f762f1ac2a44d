/** Writes the PL/pgSQL functions that convert and generate a format's IDs inside PostgreSQL. */
@NullMarked
package dev.flakeid.jdbc.internal.postgresql;

import org.jspecify.annotations.NullMarked;
