/** The application with flake keys. */
@NullMarked
package dev.flakeid.sample.migration.after;

import org.jspecify.annotations.NullMarked;
