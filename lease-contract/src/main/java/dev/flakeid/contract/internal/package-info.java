/** What the contract's tests need for themselves. It is no part of the API. */
@NullMarked
package dev.flakeid.contract.internal;

import org.jspecify.annotations.NullMarked;
