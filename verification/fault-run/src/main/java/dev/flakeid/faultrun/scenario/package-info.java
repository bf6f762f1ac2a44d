/** Troubles that an application meets, each told as a few steps on a common stage. */
@NullMarked
package dev.flakeid.faultrun.scenario;

import org.jspecify.annotations.NullMarked;
