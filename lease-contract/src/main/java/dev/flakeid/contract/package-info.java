/**
 * The tests that every lease store must pass. Extend {@link dev.flakeid.contract.LeaseStoreContract} to run them.
 *
 * @since 0.2
 */
@NullMarked
package dev.flakeid.contract;

import org.jspecify.annotations.NullMarked;
