/** What all commands share: the options for settings, formats and the database, and the report of a failure. */
@NullMarked
package dev.flakeid.cli.internal.options;

import org.jspecify.annotations.NullMarked;
