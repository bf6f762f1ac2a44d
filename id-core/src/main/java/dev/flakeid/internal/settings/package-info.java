/** Checks the {@code flake.*} settings, and turns them into formats, time limits and a choice of store. */
@NullMarked
package dev.flakeid.internal.settings;

import org.jspecify.annotations.NullMarked;
