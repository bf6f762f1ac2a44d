/** All that is particular to H2. */
@NullMarked
package dev.flakeid.migrate.internal.h2;

import org.jspecify.annotations.NullMarked;
