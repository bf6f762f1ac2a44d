package dev.flakeid.liverun.app;

import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;

@MappedSuperclass
@SuppressWarnings("NullAway.Init")
abstract class Child<K, P extends Item<K>> extends Item<K> {
    @ManyToOne(optional = false)
    P parent;
}
