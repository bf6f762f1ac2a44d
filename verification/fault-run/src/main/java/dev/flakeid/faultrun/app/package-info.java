/** The programs that use the library, each of which runs as a process of its own. */
@NullMarked
package dev.flakeid.faultrun.app;

import org.jspecify.annotations.NullMarked;
