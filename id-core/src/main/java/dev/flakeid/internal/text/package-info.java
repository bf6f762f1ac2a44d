/** The alphabets, and the codecs that write the bits of an ID as text and read them back. */
@NullMarked
package dev.flakeid.internal.text;

import org.jspecify.annotations.NullMarked;
