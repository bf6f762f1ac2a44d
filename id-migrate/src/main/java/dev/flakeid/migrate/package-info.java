/**
 * Converts serial keys, with everything that refers to them, so that they can hold flakes and keep every old ID. Start
 * at {@link dev.flakeid.migrate.Migrator}.
 */
@NullMarked
package dev.flakeid.migrate;

import org.jspecify.annotations.NullMarked;
