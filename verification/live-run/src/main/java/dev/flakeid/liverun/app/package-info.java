/** An ordinary Hibernate application. It knows nothing of the migration but {@code compat = true}. */
@NullMarked
package dev.flakeid.liverun.app;

import org.jspecify.annotations.NullMarked;
