/** Finds the value classes that Kotlin's compiler has replaced with their values. Kotlin itself is optional. */
@NullMarked
package dev.flakeid.spring.internal.kotlin;

import org.jspecify.annotations.NullMarked;
