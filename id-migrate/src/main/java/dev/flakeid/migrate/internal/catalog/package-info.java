/** The tables, columns, views and routines of a database, in terms that all databases share. */
@NullMarked
package dev.flakeid.migrate.internal.catalog;

import org.jspecify.annotations.NullMarked;
