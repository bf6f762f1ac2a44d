package dev.flakeid.liverun.app;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;

@MappedSuperclass
@SuppressWarnings("NullAway.Init")
abstract class CompatChild<K, P extends Item<K>> extends Child<K, P> {
    @Id
    @FlakeId(compat = true)
    K id;

    @Override
    K id() {
        return id;
    }
}
