/** The bridges for Hibernate Search, which is optional. */
@NullMarked
package dev.flakeid.hibernate.internal.search;

import org.jspecify.annotations.NullMarked;
