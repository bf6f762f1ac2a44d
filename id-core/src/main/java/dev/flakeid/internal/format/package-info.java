/** What a format is made of, and the rules about its IDs that all modules share. */
@NullMarked
package dev.flakeid.internal.format;

import org.jspecify.annotations.NullMarked;
