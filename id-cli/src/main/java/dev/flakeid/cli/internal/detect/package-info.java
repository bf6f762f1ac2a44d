/** Reads text as a person gave it, and finds the formats that it could be an ID of. */
@NullMarked
package dev.flakeid.cli.internal.detect;

import org.jspecify.annotations.NullMarked;
