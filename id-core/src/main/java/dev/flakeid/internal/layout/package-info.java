/** Parses and checks a layout, and reads and writes the fields of an ID by it. */
@NullMarked
package dev.flakeid.internal.layout;

import org.jspecify.annotations.NullMarked;
