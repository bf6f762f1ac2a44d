/** The lease store: its tables, its statements and the connections on which they run. */
@NullMarked
package dev.flakeid.jdbc.internal.lease;

import org.jspecify.annotations.NullMarked;
