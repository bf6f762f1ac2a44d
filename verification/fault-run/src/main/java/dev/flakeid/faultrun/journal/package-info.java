/** What the processes write down, and the checks on it. Nothing here uses the library. */
@NullMarked
package dev.flakeid.faultrun.journal;

import org.jspecify.annotations.NullMarked;
