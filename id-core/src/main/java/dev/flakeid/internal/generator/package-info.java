/** The generators. Each takes a position in a sequence, or waits for one, and makes an ID of it. */
@NullMarked
package dev.flakeid.internal.generator;

import org.jspecify.annotations.NullMarked;
