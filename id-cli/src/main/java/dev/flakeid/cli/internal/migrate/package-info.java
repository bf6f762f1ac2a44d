/** The {@code migrate} command and its subcommands. */
@NullMarked
package dev.flakeid.cli.internal.migrate;

import org.jspecify.annotations.NullMarked;
