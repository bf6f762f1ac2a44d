/** The application with serial keys. */
@NullMarked
package dev.flakeid.sample.migration.before;

import org.jspecify.annotations.NullMarked;
