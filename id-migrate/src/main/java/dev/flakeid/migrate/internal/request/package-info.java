/** What a caller asks for, the IDs of the findings on which it decides, and the terms in which it gets advice. */
@NullMarked
package dev.flakeid.migrate.internal.request;

import org.jspecify.annotations.NullMarked;
