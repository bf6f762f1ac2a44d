package dev.flakeid.hibernate.internal.type;

import dev.flakeid.hibernate.internal.vendor.PostgresqlDriver;
import dev.flakeid.jdbc.Carrier;
import java.util.UUID;

/** The carrier as the driver and SQL take it. */
public record CarrierType(String name, PostgresqlDriver driver) {
    Object value(UUID id) {
        return driver.typed(name, Carrier.text(id));
    }

    String literal(UUID id) {
        return "cast('" + Carrier.text(id) + "' as " + name + ")";
    }
}
