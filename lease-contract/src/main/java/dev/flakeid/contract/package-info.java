/** The tests that every lease store must pass. Not published. */
@NullMarked
package dev.flakeid.contract;

import org.jspecify.annotations.NullMarked;
