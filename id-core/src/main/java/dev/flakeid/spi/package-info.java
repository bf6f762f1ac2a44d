/** For those who write a lease store or connect the library to a framework. Applications seldom need it. */
@NullMarked
package dev.flakeid.spi;

import org.jspecify.annotations.NullMarked;
