/** What an attribute asks for, and the conversions between its Java value and its column's value. */
@NullMarked
package dev.flakeid.hibernate.internal.mapping;

import org.jspecify.annotations.NullMarked;
