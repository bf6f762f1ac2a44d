/** Reads and writes IDs in the arguments, results and cursors of Spring for GraphQL. */
@NullMarked
package dev.flakeid.spring.internal.graphql;

import org.jspecify.annotations.NullMarked;
