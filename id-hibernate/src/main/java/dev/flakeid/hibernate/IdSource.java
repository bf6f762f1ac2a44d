package dev.flakeid.hibernate;

import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;

/** Supplies an attribute's new values. The sequence lives in the {@code Flakes}, so any number of these may exist. */
final class IdSource {
    private final FlakesService service;
    private final IdMapping mapping;
    private final @Nullable CompatKey compatKey;

    IdSource(FlakesService service, IdMapping mapping, @Nullable CompatKey compatKey) {
        this.service = service;
        this.mapping = mapping;
        this.compatKey = compatKey;
    }

    /** Returns the assigned value if there is one, and otherwise a new one. */
    Object next(SharedSessionContractImplementor session, @Nullable Object assigned) {
        if (assigned != null) {
            return mapping.canonical(assigned);
        }
        Long serial = compatKey == null ? null : compatKey.nextSerial(session);
        return serial != null ? mapping.fromColumn(serial) : mapping.next(service.flakes());
    }
}
