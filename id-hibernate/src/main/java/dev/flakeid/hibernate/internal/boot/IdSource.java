package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.hibernate.internal.compat.CompatKey;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import java.util.List;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;

/** Supplies an attribute's new values. The sequence lives in the {@code Flakes}, so any number of these may exist. */
public final class IdSource {
    private final FlakesService service;
    private final IdMapping mapping;
    private final List<CompatKey> compatKeys;

    IdSource(FlakesService service, IdMapping mapping, List<CompatKey> compatKeys) {
        this.service = service;
        this.mapping = mapping;
        this.compatKeys = compatKeys;
    }

    /** Returns the assigned value if there is one, and otherwise a new one. */
    public Object next(SharedSessionContractImplementor session, @Nullable Object assigned) {
        if (assigned != null) {
            return mapping.canonical(assigned);
        }
        // The tables of a hierarchy share a sequence, and stay on it until all of them take flakes.
        for (CompatKey key : compatKeys) {
            Long serial = key.nextSerial(session);
            if (serial != null) {
                return mapping.fromColumn(serial);
            }
        }
        return mapping.next(service.flakes());
    }
}
