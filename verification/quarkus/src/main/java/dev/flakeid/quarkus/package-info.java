/** A Quarkus application with one entity for each kind of key. */
@NullMarked
package dev.flakeid.quarkus;

import org.jspecify.annotations.NullMarked;
