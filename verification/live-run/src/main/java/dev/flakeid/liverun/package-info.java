/** Runs an online migration under load, with real processes, and checks each answer and every row. */
@NullMarked
package dev.flakeid.liverun;

import org.jspecify.annotations.NullMarked;
