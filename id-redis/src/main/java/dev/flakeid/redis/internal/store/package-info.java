/** The lease store and the Redis-side generator, with the Lua scripts that keep their keys. */
@NullMarked
package dev.flakeid.redis.internal.store;

import org.jspecify.annotations.NullMarked;
