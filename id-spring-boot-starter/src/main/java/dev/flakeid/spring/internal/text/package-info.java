/** Decides what is an ID, and gives it the same text in JSON, in URLs and in the OpenAPI description. */
@NullMarked
package dev.flakeid.spring.internal.text;

import org.jspecify.annotations.NullMarked;
