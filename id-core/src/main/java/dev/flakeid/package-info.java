/**
 * Time-ordered IDs. Start at {@link dev.flakeid.Flakes}, which hands out an {@link dev.flakeid.IdGenerator} for each
 * of the {@link dev.flakeid.Formats}.
 */
@NullMarked
package dev.flakeid;

import org.jspecify.annotations.NullMarked;
