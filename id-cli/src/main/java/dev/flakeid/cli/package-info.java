/** The {@code flake} command. Its interface is the command line: nothing here is for use as a library. */
@NullMarked
package dev.flakeid.cli;

import org.jspecify.annotations.NullMarked;
