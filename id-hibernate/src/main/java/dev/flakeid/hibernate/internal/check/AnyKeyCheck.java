package dev.flakeid.hibernate.internal.check;

import dev.flakeid.hibernate.internal.mapping.MappedAttribute;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import org.hibernate.boot.Metadata;
import org.hibernate.mapping.Any;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.type.BasicType;

/**
 * The key of an {@code @Any} has a column that goes by its class, and not by its targets. Rows may have been stored so,
 * and load one by one, which is why a difference is only reported.
 */
final class AnyKeyCheck {
    private AnyKeyCheck() {}

    static void warn(MappedAttribute attribute, Any reference, Metadata metadata) {
        if (reference.getKeyDescriptor() == null
                || reference.getMetaValues() == null
                || !(reference.getKeyDescriptor().getType() instanceof BasicType<?> key)) {
            return;
        }
        for (String name : reference.getMetaValues().values()) {
            PersistentClass target = metadata.getEntityBinding(name);
            IdJdbcType id =
                    target == null ? null : IdJdbcType.of(target.getIdentifier().getType());
            if (id != null && !id.bindsLike(key)) {
                Warnings.ofMapping(("The @Any %s stores its keys in another form than %s, so a join between them fails"
                                + " or finds nothing. Make it fetch = LAZY and do not join it, or give its targets a typed ID")
                        .formatted(attribute, id));
            } else if (id != null && id.mapping().hasJdkType() && !id.mapping().isPlainLong()) {
                Warnings.ofMapping(("A query cannot compare the @Any %s with an entity whose key is %s. Compare its id"
                                + " and its type instead")
                        .formatted(attribute, id));
            }
        }
    }
}
