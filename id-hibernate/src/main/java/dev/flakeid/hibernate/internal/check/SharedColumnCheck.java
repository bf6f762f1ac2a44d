package dev.flakeid.hibernate.internal.check;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.hibernate.boot.Metadata;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.Selectable;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.Value;
import org.hibernate.type.BasicType;
import org.hibernate.type.Type;

/**
 * Finds an attribute that maps a foreign key's column a second time, as the key under {@code @MapsId} does, but would
 * bind it as another type. Hibernate gives such an attribute no type from the association.
 */
public final class SharedColumnCheck {
    private SharedColumnCheck() {}

    public static void run(PersistentClass entity, Metadata metadata) {
        List<Property> attributes = new ArrayList<>();
        if (entity.getIdentifierProperty() != null) {
            flatten(entity.getIdentifierProperty(), attributes);
        }
        entity.getPropertyClosure().forEach(property -> flatten(property, attributes));

        Map<String, IdMapping> foreignKeys = new HashMap<>();
        for (Property attribute : attributes) {
            if (attribute.getValue() instanceof ToOne association && association.getColumnSpan() > 0) {
                addForeignKeys(association, metadata, foreignKeys);
            }
        }
        for (Property attribute : attributes) {
            Value value = attribute.getValue();
            if (value.getType() instanceof BasicType<?> type && value.getColumnSpan() == 1) {
                IdMapping key =
                        foreignKeys.get(nameOf(value, value.getSelectables().get(0)));
                if (key != null && !bindsAs(type, key.storage())) {
                    throw mismatch(entity, attribute, key);
                }
            }
        }
    }

    private static void flatten(Property property, List<Property> attributes) {
        if (property.getValue() instanceof Component parts) {
            parts.getProperties().forEach(part -> flatten(part, attributes));
        } else {
            attributes.add(property);
        }
    }

    private static void addForeignKeys(ToOne association, Metadata metadata, Map<String, IdMapping> foreignKeys) {
        List<Selectable> columns = association.getSelectables();
        List<Type> types = MappedColumn.keyTypes(association, metadata);
        for (int i = 0; i < Math.min(columns.size(), types.size()); i++) {
            IdJdbcType id = IdJdbcType.of(types.get(i));
            if (id != null && columns.get(i) instanceof Column) {
                foreignKeys.put(nameOf(association, columns.get(i)), id.mapping());
            }
        }
    }

    private static String nameOf(Value value, Selectable column) {
        return value.getTable().getName() + "." + column.getText().toLowerCase(Locale.ROOT);
    }

    private static boolean bindsAs(BasicType<?> type, Storage storage) {
        IdJdbcType id = IdJdbcType.of(type);
        if (id != null) {
            return id.mapping().storage() == storage;
        }
        return IdJdbcType.suits(type.getJdbcType().getDefaultSqlTypeCode(), storage);
    }

    private static FlakeException mismatch(PersistentClass entity, Property attribute, IdMapping key) {
        return new FlakeException(
                ErrorCode.INVALID_MAPPING,
                ("%s.%s shares its column with a foreign key to %s, but is stored in another way."
                                + " Give it @FlakeColumn(format = \"%s\", storage = Storage.%s)")
                        .formatted(entity.getEntityName(), attribute.getName(), key, key.format(), key.storage()));
    }
}
