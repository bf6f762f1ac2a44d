package dev.flakeid.liverun.app;

import jakarta.persistence.MappedSuperclass;

/** A parent, and what a child has in common with one. */
@MappedSuperclass
@SuppressWarnings("NullAway.Init")
abstract class Item<K> {
    String tag;
    long revision;

    abstract K id();

    @Override
    public String toString() {
        return id() + "/" + tag + "/" + revision;
    }
}
