/** Notices an ID in a plain {@code long}, which JSON would carry as a number that JavaScript rounds. */
@NullMarked
package dev.flakeid.spring.internal.number;

import org.jspecify.annotations.NullMarked;
