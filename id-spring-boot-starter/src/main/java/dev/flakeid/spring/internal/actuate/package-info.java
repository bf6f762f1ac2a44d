/** Reports on the generators, as health, as an endpoint and as meters. */
@NullMarked
package dev.flakeid.spring.internal.actuate;

import org.jspecify.annotations.NullMarked;
