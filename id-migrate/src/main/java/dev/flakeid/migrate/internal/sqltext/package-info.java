/** Reads the SQL of definitions, to learn how they use the IDs. */
@NullMarked
package dev.flakeid.migrate.internal.sqltext;

import org.jspecify.annotations.NullMarked;
