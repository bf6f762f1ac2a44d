package dev.flakeid.hibernate.internal.search;

import dev.flakeid.IdValue;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.hibernate.search.mapper.orm.mapping.HibernateOrmMappingConfigurationContext;
import org.hibernate.search.mapper.orm.mapping.HibernateOrmSearchMappingConfigurer;
import org.hibernate.search.mapper.pojo.bridge.IdentifierBridge;
import org.hibernate.search.mapper.pojo.bridge.ValueBridge;
import org.hibernate.search.mapper.pojo.bridge.runtime.IdentifierBridgeFromDocumentIdentifierContext;
import org.hibernate.search.mapper.pojo.bridge.runtime.IdentifierBridgeToDocumentIdentifierContext;
import org.hibernate.search.mapper.pojo.bridge.runtime.ValueBridgeFromIndexedValueContext;
import org.hibernate.search.mapper.pojo.bridge.runtime.ValueBridgeToIndexedValueContext;
import org.jspecify.annotations.Nullable;

/** Gives each value type and typed ID its default bridges. */
final class IdBridges implements HibernateOrmSearchMappingConfigurer {
    private final Set<Class<?>> types = ConcurrentHashMap.newKeySet();

    IdBridges() {
        types.addAll(List.of(IdValue.class.getPermittedSubclasses()));
    }

    void add(Class<?> type) {
        types.add(type);
    }

    @Override
    public void configure(HibernateOrmMappingConfigurationContext context) {
        types.forEach(type -> define(type, context));
    }

    private static <T> void define(Class<T> type, HibernateOrmMappingConfigurationContext context) {
        IndexedText<T> text = new IndexedText<>(type);
        context.bridges()
                .exactType(type)
                .identifierBridge(new OfDocument<>(text))
                .valueBinder(binding -> binding.bridge(
                        type, new OfField<>(text), binding.typeFactory().asString()));
    }

    private record OfDocument<T>(IndexedText<T> text) implements IdentifierBridge<T> {
        @Override
        public String toDocumentIdentifier(T id, IdentifierBridgeToDocumentIdentifierContext context) {
            return text.usual(id);
        }

        @Override
        public T fromDocumentIdentifier(String id, IdentifierBridgeFromDocumentIdentifierContext context) {
            return text.fromUsual(id);
        }

        @Override
        public T parseIdentifierLiteral(String id) {
            return text.fromUsual(id);
        }
    }

    private record OfField<T>(IndexedText<T> text) implements ValueBridge<T, String> {
        @Override
        public @Nullable String toIndexedValue(@Nullable T id, ValueBridgeToIndexedValueContext context) {
            return id == null ? null : text.sortable(id);
        }

        @Override
        public @Nullable T fromIndexedValue(@Nullable String indexed, ValueBridgeFromIndexedValueContext context) {
            return indexed == null ? null : text.fromSortable(indexed);
        }

        @Override
        public String parse(String usual) {
            return text.sortable(text.fromUsual(usual));
        }

        @Override
        public @Nullable String format(@Nullable String indexed) {
            return indexed == null ? null : text.usual(text.fromSortable(indexed));
        }
    }
}
