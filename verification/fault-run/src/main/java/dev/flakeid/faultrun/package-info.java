/** Puts real lease holders and their store through faults, and checks every ID that they issued. Not published. */
@NullMarked
package dev.flakeid.faultrun;

import org.jspecify.annotations.NullMarked;
