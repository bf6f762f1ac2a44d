/** Arithmetic on the words that hold an ID, and the hash functions that some formats use. */
@NullMarked
package dev.flakeid.internal.bits;

import org.jspecify.annotations.NullMarked;
