/** Decides where a worker number comes from, and derives it from the machine where the settings say so. */
@NullMarked
package dev.flakeid.internal.worker;

import org.jspecify.annotations.NullMarked;
