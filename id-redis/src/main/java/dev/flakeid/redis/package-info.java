/** The Redis lease store and the Redis-side generator. Start at {@link dev.flakeid.redis.RedisStoreProvider}. */
@NullMarked
package dev.flakeid.redis;

import org.jspecify.annotations.NullMarked;
