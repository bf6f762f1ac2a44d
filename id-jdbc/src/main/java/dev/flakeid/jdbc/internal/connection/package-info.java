/** How the lease store reaches its database without competing with the application for a connection. */
@NullMarked
package dev.flakeid.jdbc.internal.connection;

import org.jspecify.annotations.NullMarked;
