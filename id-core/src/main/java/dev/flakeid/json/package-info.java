/**
 * Adapters that make Gson and JSON-B write each ID as its text. Jackson needs none.
 *
 * @since 0.2
 */
@NullMarked
package dev.flakeid.json;

import org.jspecify.annotations.NullMarked;
