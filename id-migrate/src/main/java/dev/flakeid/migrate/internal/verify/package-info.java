/** Records a database before an offline run, compares it afterwards, and reports progress. */
@NullMarked
package dev.flakeid.migrate.internal.verify;

import org.jspecify.annotations.NullMarked;
