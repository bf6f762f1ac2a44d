/** The generators of a persistence unit, and the order in which it inspects the database, takes leases and stops. */
@NullMarked
package dev.flakeid.hibernate.internal.boot;

import org.jspecify.annotations.NullMarked;
