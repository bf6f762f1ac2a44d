package dev.flakeid.hibernate.internal.check;

import dev.flakeid.IdValue;
import dev.flakeid.spi.TypedId;
import java.lang.System.Logger.Level;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Walks the types that a mapper meets when it writes an object to a JSON or XML column. */
final class ColumnContent {
    private static final System.Logger LOG = System.getLogger(ColumnContent.class.getName());

    private final Predicate<AnnotatedElement> skipped;
    private final BiConsumer<Type, @Nullable Field> visitor;
    private final Set<Class<?>> seen = new HashSet<>();

    /**
     * @param skipped tells the classes and fields that the mapper leaves out, or has been told how to write
     * @param visitor gets each type, and the field that holds it unless that is the attribute itself
     */
    ColumnContent(Predicate<AnnotatedElement> skipped, BiConsumer<Type, @Nullable Field> visitor) {
        this.skipped = skipped;
        this.visitor = visitor;
    }

    void walk(Type content) {
        visit(content, null);
    }

    private void visit(@Nullable Type type, @Nullable Field holder) {
        if (type instanceof ParameterizedType generic) {
            visitor.accept(generic, holder);
            visit(generic.getRawType(), holder);
            Arrays.stream(generic.getActualTypeArguments()).forEach(argument -> visit(argument, holder));
        } else if (type instanceof WildcardType wildcard) {
            visit(wildcard.getUpperBounds()[0], holder);
        } else if (type instanceof GenericArrayType array) {
            visit(array.getGenericComponentType(), holder);
        } else if (type instanceof Class<?> plain && !plain.isPrimitive() && !skipped.test(plain)) {
            try {
                visitClass(plain, holder);
            } catch (TypeNotPresentException | LinkageError e) {
                // A library's class may refer to an optional dependency.
                LOG.log(Level.DEBUG, "Cannot look for IDs in " + plain.getName(), e);
            }
        }
    }

    private void visitClass(Class<?> type, @Nullable Field holder) {
        visitor.accept(type, holder);
        if (type.isArray()) {
            visit(type.getComponentType(), holder);
        } else if (!type.getName().startsWith("java.") && !isId(type) && seen.add(type)) {
            visit(type.getGenericSuperclass(), holder);
            for (Field field : type.getDeclaredFields()) {
                if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0 && !skipped.test(field)) {
                    visit(field.getGenericType(), field);
                }
            }
        }
    }

    static boolean isId(Class<?> type) {
        return IdValue.class.isAssignableFrom(type) || TypedId.of(type).isPresent();
    }
}
