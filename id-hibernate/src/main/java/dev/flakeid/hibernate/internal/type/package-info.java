/** The Hibernate types that bind and read IDs, and the rules that choose one for an attribute. */
@NullMarked
package dev.flakeid.hibernate.internal.type;

import org.jspecify.annotations.NullMarked;
