/** The commands that make, check, explain and convert IDs. */
@NullMarked
package dev.flakeid.cli.internal.ids;

import org.jspecify.annotations.NullMarked;
