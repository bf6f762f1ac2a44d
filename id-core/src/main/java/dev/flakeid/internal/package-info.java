/**
 * The workings of the core, which are not API and may change in any release. This package holds the one bridge to
 * hidden members of the public types.
 */
@NullMarked
package dev.flakeid.internal;

import org.jspecify.annotations.NullMarked;
