/** The command's streams, and how it reads and writes lines, instants and JSON on them. */
@NullMarked
package dev.flakeid.cli.internal.io;

import org.jspecify.annotations.NullMarked;
