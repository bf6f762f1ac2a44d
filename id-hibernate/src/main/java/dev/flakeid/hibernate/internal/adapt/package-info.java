/** Makes those features of Hibernate carry IDs that would go by an attribute's class alone. */
@NullMarked
package dev.flakeid.hibernate.internal.adapt;

import org.jspecify.annotations.NullMarked;
