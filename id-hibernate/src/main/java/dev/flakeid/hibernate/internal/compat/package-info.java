/** Follows the migration of a serial key: its phase, and the columns that an online migration is about to change. */
@NullMarked
package dev.flakeid.hibernate.internal.compat;

import org.jspecify.annotations.NullMarked;
