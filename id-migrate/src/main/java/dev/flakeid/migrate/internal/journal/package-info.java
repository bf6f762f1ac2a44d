/** What a database keeps of its runs, offline and online, and the format in which it keeps it. */
@NullMarked
package dev.flakeid.migrate.internal.journal;

import org.jspecify.annotations.NullMarked;
