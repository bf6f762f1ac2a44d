/** The Redis lease store, and the generator that runs in Redis. */
@SuppressWarnings("requires-automatic") // Lettuce has a stable name, but no descriptor.
module dev.flakeid.redis {
    requires transitive dev.flakeid;
    requires lettuce.core;
    requires io.netty.common;
    requires static org.jspecify;

    exports dev.flakeid.redis;

    provides dev.flakeid.spi.StoreProvider with
            dev.flakeid.redis.RedisStoreProvider;
}
