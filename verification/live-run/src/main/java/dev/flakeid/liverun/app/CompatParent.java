package dev.flakeid.liverun.app;

import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;

@MappedSuperclass
@SuppressWarnings("NullAway.Init")
abstract class CompatParent<K> extends Item<K> {
    @Id
    @FlakeId(compat = true)
    K id;

    @Override
    K id() {
        return id;
    }
}
