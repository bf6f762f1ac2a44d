/** What differs between the supported databases, with one class for each. */
@NullMarked
package dev.flakeid.jdbc.internal.dialect;

import org.jspecify.annotations.NullMarked;
